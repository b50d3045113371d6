#pragma once

#include <QString>

#include <limits>
#include <vector>

namespace rhoscope::figure {

/// An interval, which is empty until it includes something.
struct Range {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();

    bool operator==(const Range&) const = default;

    bool isEmpty() const { return !(low <= high); }
    double span() const { return high - low; }
    bool contains(double value) const { return value >= low && value <= high; }

    /// Passes over what is not finite, or too large to draw.
    void include(double value);

    /// Wider by that share of its span at each end, and never of zero span.
    Range padded(double share) const;
};

struct Tick {
    double value;
    QString label;
};

enum class AxisScale { Linear, Whole, Logarithmic };

struct Axis {
    QString title; ///< with its unit
    Range range{0, 1};
    AxisScale scale = AxisScale::Linear;
    std::vector<Tick> named; ///< if there are any, these are its ticks

    /// From 0 at the low end to 1 at the high end.
    double fraction(double value) const;
    double value(double fraction) const;

    /// At round values, and no more than `most`.
    std::vector<Tick> ticks(int most) const;
};

/// At the multiples of a round step.
std::vector<Tick> ticksEvery(const Range& range, double step);

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
double roundStep(double least);

/// "depth (m)"
QString titled(const QString& quantity, const QString& unit);

} // namespace rhoscope::figure
