#pragma once

#include <QStringList>

#include <cstdint>
#include <span>

// What is asked of the sightings of a planar log, whatever its format.

namespace rhoscope {

struct HeadedBearing {
    std::int64_t landmark;
    double bearing; ///< as the file has it
    double heading; ///< of the vehicle, by its odometry
};

/// For bearings, in the order of time, that pass a whole turn: whether they are radians that were never wrapped, as
/// against degrees. In the right unit, heading plus bearing changes little between two sightings of a landmark.
bool areUnwrappedRadians(std::span<const HeadedBearing> sightings);

struct SightingTally {
    std::size_t unidentified = 0; ///< left out, for the id -1
    std::size_t copies = 0;       ///< left out
    std::size_t kept = 0;
    std::size_t landmarks = 0;

    QStringList notes() const;
};

} // namespace rhoscope
