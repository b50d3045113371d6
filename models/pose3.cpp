#include "rhoscope/models/pose3.h"

#include <Eigen/Geometry>

#include <cmath>

namespace rhoscope::models {

Pose3 Pose3::towards(const Pose3& other, double share) const
{
    return {position + share * (other.position - position),
            rotationOf(share * rotationVector(other.rotation * rotation.transpose())) * rotation};
}

Eigen::Matrix3d skew(const Eigen::Vector3d& vector)
{
    Eigen::Matrix3d matrix;
    matrix << 0, -vector.z(), vector.y(), vector.z(), 0, -vector.x(), -vector.y(), vector.x(), 0;
    return matrix;
}

Eigen::Matrix3d rotationOf(const Eigen::Vector3d& vector)
{
    const double angle = vector.norm();
    return angle == 0 ? Eigen::Matrix3d::Identity() : Eigen::AngleAxisd(angle, vector / angle).toRotationMatrix();
}

Eigen::Vector3d rotationVector(const Eigen::Matrix3d& rotation)
{
    const Eigen::AngleAxisd turn(rotation);
    return turn.angle() * turn.axis();
}

Eigen::Matrix3d leftJacobian(const Eigen::Vector3d& vector)
{
    constexpr double seriesBelow = 1e-4; // radians
    const double angle = vector.norm();
    const bool small = angle < seriesBelow;
    const double first = small ? 0.5 : (1 - std::cos(angle)) / (angle * angle);
    const double second = small ? 1.0 / 6 : (angle - std::sin(angle)) / (angle * angle * angle);
    const Eigen::Matrix3d K = skew(vector);
    return Eigen::Matrix3d::Identity() + first * K + second * K * K;
}

Eigen::Vector4d quaternionOf(const Eigen::Matrix3d& rotation)
{
    const Eigen::Vector4d quaternion = Eigen::Quaterniond(rotation).normalized().coeffs();
    return quaternion.w() < 0 ? -quaternion : quaternion;
}

Eigen::Matrix3d rotationOfQuaternion(const Eigen::Vector4d& quaternion)
{
    return Eigen::Quaterniond(quaternion.stableNormalized()).toRotationMatrix();
}

double separation(const Eigen::Vector3d& a, const Eigen::Vector3d& b)
{
    return std::atan2(a.cross(b).norm(), a.dot(b));
}

Eigen::Matrix3d forwardCamera()
{
    return Eigen::Matrix3d{{0, 0, 1}, {-1, 0, 0}, {0, -1, 0}};
}

} // namespace rhoscope::models
