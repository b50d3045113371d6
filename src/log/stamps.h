#pragma once

#include "rhoscope/text/text_file.h"

#include <QStringList>

#include <optional>
#include <vector>

// The times of frames and of inertial samples: their unit, their order and their gaps.
namespace rhoscope {

struct Stamp {
    double time;
    std::size_t line;
    std::size_t row; ///< among those read
};

/// The median of the steps from one to the next, in either direction. Zero if there are none.
double usualInterval(const std::vector<Stamp>& stamps);

/// Ticks a second, if the stamps are the dates of this age in s, ms, µs or ns.
std::optional<double> ticksOfDates(const std::vector<Stamp>& stamps);

/// Puts the stamps of a file in seconds, by one unit for all, and in order. A few that repeat or are slightly out of
/// place are mended with a note. Throws InputError for more than that.
void settleStamps(std::vector<Stamp>& stamps, const TextFile& file, QStringList& notes);

struct Gaps {
    std::size_t count = 0;
    double longest = 0;
    std::size_t line = 0; ///< that follows the longest

    /// Counts the step if a sample would fit in it.
    void add(double step, double usual, std::size_t lineAfter);
    /// "2 gaps in imu.csv, of up to 0.05 s (before line 7)."
    QString described(const QString& path) const;
};

} // namespace rhoscope
