#pragma once

#include "rhoscope/estimation/innovation.h"

namespace rhoscope::kit {

/// v' S^-1 v over the one row of a bearing, or the two of a pixel, from `first`.
inline double squaredLengthOf(const JointInnovation& innovation, Index first, Index rows)
{
    const double u = innovation.values()[first];
    const double S_uu = innovation.covariance(first, first);
    if (rows == 1)
        return u * u / S_uu;

    // The second row, given the first.
    const double S_vu = innovation.covariance(first + 1, first);
    const double slope = S_vu / S_uu;
    const double v = innovation.values()[first + 1] - slope * u;
    return u * u / S_uu + v * v / (innovation.covariance(first + 1, first + 1) - slope * S_vu);
}

} // namespace rhoscope::kit
