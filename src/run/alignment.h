#pragma once

#include "run.h"

namespace rhoscope {

// Bringing a run and its truth together.

/// The fit of a camera's poses, from step 0 on, to the log's truth: rigid if they know their scale, and otherwise a
/// similarity. Empty without truth at two steps.
std::optional<Alignment> alignCamera(std::span<const models::Pose3> poses, const Log& log, bool knowsScale);

/// Gives a run that has ended its truth, its alignment and its errors after the fit.
void alignRun(Run& run);

/// Of position and then attitude, about the world's axes. A planar run fills those of api::PoseBelief::planarAxes.
using PoseVector = Eigen::Matrix<double, 6, 1>;

/// An estimate of that step less the truth. Empty where there is none. A camera's is in the truth's frame and unit.
std::optional<PoseVector> poseError(const Run& run, std::size_t step, const models::Pose3& estimate);
/// What the filter took the variances of that error to be.
PoseVector poseVariances(const Run& run, std::size_t step);

} // namespace rhoscope
