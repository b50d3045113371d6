#pragma once

#include "rhoscope/models/pose2.h"

#include <span>

namespace rhoscope::models {

struct PointPair {
    Eigen::Vector2d from;
    Eigen::Vector2d to;
};

struct RigidFit {
    Pose2 transform; ///< takes each `from` near its `to`
    double rms = 0;  ///< of the distances that remain
};

/// The rotation and shift, with no scaling or mirroring, that leave the least squared distance. The closed form for
/// the plane holds for points on one line too. Needs at least one pair.
RigidFit fitRigid(std::span<const PointPair> pairs);

} // namespace rhoscope::models
