#pragma once

#include "outcome.h"

namespace rhoscope {

/// A final map against the true landmarks.
struct MapFaults {
    std::size_t judged = 0;
    std::size_t wrong = 0;  ///< off by a quarter of their range, and by five of their sigmas
    double usualSigmas = 0; ///< the median of how far they are off

    /// The first of those to go wrong, and the sample that shows it. If none is wrong, the one furthest off.
    LandmarkId first = 0;
    std::size_t since = 0;

    static MapFaults of(const Outcome& outcome);
};

} // namespace rhoscope
