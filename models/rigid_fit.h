#pragma once

#include "rhoscope/models/pose2.h"
#include "rhoscope/models/pose3.h"

#include <Eigen/Core>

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

/// A scaling about the origin, and then a rigid motion.
struct Similarity {
    Pose3 motion;
    double scale = 1;

    Eigen::Vector3d transform(const Eigen::Vector3d& point) const { return motion.transform(scale * point); }
    Pose3 transform(const Pose3& pose) const { return {transform(pose.position), motion.rotation * pose.rotation}; }
};

struct SpatialFit {
    Similarity transform; ///< takes each `from` near its `to`
    double rms = 0;       ///< of the distances that remain
};

enum class Scale { Kept, Free };

/// The same in space, by Umeyama's method, for points in columns. Points that coincide keep their scale.
SpatialFit fitInSpace(const Eigen::Matrix3Xd& from, const Eigen::Matrix3Xd& to, Scale scale);

} // namespace rhoscope::models
