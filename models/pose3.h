#pragma once

#include <Eigen/Core>

namespace rhoscope::models {

// The world is right-handed with z up. A body has x forward, y left and z up; a camera has x right, y down and z
// forward. A rotation takes the frame that it describes to the world, and quaternions are Hamilton's. A small change
// of attitude is a rotation vector about the world's axes: R becomes Exp(d) R.

inline constexpr double gravity = 9.81; ///< down the z axis, in m/s^2

struct Pose3 {
    Eigen::Vector3d position = Eigen::Vector3d::Zero();
    Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();

    Eigen::Vector3d transform(const Eigen::Vector3d& point) const { return position + rotation * point; }
    /// The pose that `inner` has, if it is given in this one's frame.
    Pose3 operator*(const Pose3& inner) const { return {transform(inner.position), rotation * inner.rotation}; }
    Pose3 inverse() const { return {-(rotation.transpose() * position), rotation.transpose()}; }
    /// From one pose at zero to the other at one.
    Pose3 towards(const Pose3& other, double share) const;
};

/// skew(a) b = a x b
Eigen::Matrix3d skew(const Eigen::Vector3d& vector);

/// Exp and Log, between the axis times the angle and a matrix.
Eigen::Matrix3d rotationOf(const Eigen::Vector3d& vector);
Eigen::Vector3d rotationVector(const Eigen::Matrix3d& rotation);

/// Exp(v + d) = Exp(J d) Exp(v), to first order. Its transpose is the right Jacobian.
Eigen::Matrix3d leftJacobian(const Eigen::Vector3d& vector);

/// To and from x, y, z, w. The quaternion need not be of length one, but must not be zero.
Eigen::Vector4d quaternionOf(const Eigen::Matrix3d& rotation);
Eigen::Matrix3d rotationOfQuaternion(const Eigen::Vector4d& quaternion);

/// The angle between two vectors, within [0, pi].
double separation(const Eigen::Vector3d& a, const Eigen::Vector3d& b);

/// Of a camera that looks ahead, in the frame of its body.
Eigen::Matrix3d forwardCamera();

} // namespace rhoscope::models
