#pragma once

#include <Eigen/Core>

#include <cmath>
#include <numbers>

// Lengths are in metres and angles in radians, anticlockwise from the x axis.
namespace rhoscope::models {

inline constexpr double pi = std::numbers::pi;

constexpr double toRadians(double degrees)
{
    return degrees * (pi / 180);
}

constexpr double toDegrees(double radians)
{
    return radians * (180 / pi);
}

/// The same direction within [-pi, pi], in constant time whatever the size of the angle.
inline double wrapAngle(double angle)
{
    return std::abs(angle) <= pi ? angle : std::remainder(angle, 2 * pi);
}

inline Eigen::Vector2d unitVector(double angle)
{
    return {std::cos(angle), std::sin(angle)};
}

inline double angleOf(const Eigen::Vector2d& vector)
{
    return std::atan2(vector.y(), vector.x());
}

/// The vector turned a quarter turn anticlockwise, which is also its derivative under rotation.
inline Eigen::Vector2d perpendicular(const Eigen::Vector2d& vector)
{
    return {-vector.y(), vector.x()};
}

inline double cross(const Eigen::Vector2d& a, const Eigen::Vector2d& b)
{
    return a.x() * b.y() - a.y() * b.x();
}

/// Unsigned, within [0, pi].
inline double angleBetween(const Eigen::Vector2d& a, const Eigen::Vector2d& b)
{
    return std::atan2(std::abs(cross(a, b)), a.dot(b));
}

inline Eigen::Matrix2d rotation(double angle)
{
    const Eigen::Vector2d forward = unitVector(angle);
    return (Eigen::Matrix2d() << forward, perpendicular(forward)).finished();
}

} // namespace rhoscope::models
