#pragma once

#include "footage.h"

namespace rhoscope {

// The tables of the EuRoC layout. Their times are in nanoseconds, or else in seconds. All throw InputError.

/// The times and the paths of the frames that cam0/data.csv lists.
void readFrameList(const TextFile& file, Footage& footage);

/// Rows of time, angular rate and specific force. Refuses gaps, times that do not rise or do not cover the frames',
/// and values that look like other units.
std::vector<api::InertialSample> readInertial(const TextFile& file, std::span<const double> frameTimes);

} // namespace rhoscope
