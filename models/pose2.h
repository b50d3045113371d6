#pragma once

#include <Eigen/Core>

namespace rhoscope::models {

/// A place and a heading in the plane. In its own frame x is forward and y is left.
struct Pose2 {
    Eigen::Vector2d position = Eigen::Vector2d::Zero();
    double heading = 0;

    static Pose2 fromVector(const Eigen::Vector3d& vector) { return {vector.head<2>(), vector.z()}; }
    Eigen::Vector3d vector() const { return {position.x(), position.y(), heading}; }

    /// Takes a point from this pose's frame to the frame that the pose is given in.
    Eigen::Vector2d transform(const Eigen::Vector2d& point) const;

    /// The point `distance` ahead, which is where a sensor with that offset stands.
    Eigen::Vector2d ahead(double distance) const;
};

struct Composition {
    Pose2 pose;
    Eigen::Matrix3d J_pose_start;
    Eigen::Matrix3d J_pose_motion;
};

/// The pose reached from `start` by `motion`, which is given in the frame of `start`.
Composition compose(const Pose2& start, const Pose2& motion);

/// a - b in (x, y, heading), with the heading wrapped.
Eigen::Vector3d difference(const Pose2& a, const Pose2& b);

} // namespace rhoscope::models
