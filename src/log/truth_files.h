#pragma once

#include "trajectory.h"

// The files that hold a true trajectory. All throw InputError.
namespace rhoscope {

/// Rows of numbers: "t x y z qx qy qz qw" and any further columns, as TUM has them; the same with w first, as EuRoC
/// has; or KITTI's matrices. A quaternion that never changes is taken for a placeholder.
Trajectory readPoseRows(const TextFile& file);

/// A table whose header names the time and the position, or the latitude and the longitude.
Trajectory readTruthTable(const TextFile& file);

/// Whichever of the two the file is.
Trajectory readPoses(const TextFile& file);

} // namespace rhoscope
