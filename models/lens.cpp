#include "rhoscope/models/lens.h"

#include <Eigen/LU>

#include <algorithm>
#include <cmath>
#include <utility>

namespace rhoscope::models {

namespace {

constexpr double leastForwardSlope = 0.01; // about half a degree in front of the camera's plane

/// A map of the plane of offsets from the centre, in pixels.
struct Warp {
    Eigen::Vector2d offset;
    Eigen::Matrix2d J;

    bool isFolded() const { return !(J.determinant() > 0 && J.trace() > 0); }
};

/// offset * factor, where the factor is a function of the squared radius with that slope.
Warp radial(const Eigen::Vector2d& offset, double factor, double slope)
{
    return {factor * offset, factor * Eigen::Matrix2d::Identity() + 2 * slope * offset * offset.transpose()};
}

Warp radialTangential(const Lens& lens, const Eigen::Vector2d& undistorted)
{
    const auto& [k1, k2, p1, p2, k3] = lens.coefficients;
    const Eigen::Vector2d n = undistorted.cwiseQuotient(lens.focalLength);
    const double s = n.squaredNorm();
    Warp warp = radial(n, 1 + s * (k1 + s * (k2 + s * k3)), k1 + s * (2 * k2 + 3 * s * k3));

    const Eigen::Vector2d p(p2, p1);
    warp.offset += s * p + 2 * p.dot(n) * n;
    warp.J += 2 * (p * n.transpose() + n * p.transpose() + p.dot(n) * Eigen::Matrix2d::Identity());
    return {warp.offset.cwiseProduct(lens.focalLength),
            lens.focalLength.asDiagonal() * warp.J * lens.focalLength.cwiseInverse().asDiagonal()};
}

/// A fisheye's radius over its focal length, and the slope of that, at an angle from the axis.
std::pair<double, double> fisheyeRadius(const Lens& lens, double angle)
{
    const auto& [k1, k2, k3, k4, unused] = lens.coefficients;
    const double s = angle * angle;
    return {angle * (1 + s * (k1 + s * (k2 + s * (k3 + s * k4)))),
            1 + s * (3 * k1 + s * (5 * k2 + s * (7 * k3 + s * 9 * k4)))};
}

Warp equidistant(const Lens& lens, const Eigen::Vector2d& undistorted)
{
    const Eigen::Vector2d n = undistorted.cwiseQuotient(lens.focalLength);
    const double s = n.squaredNorm();
    const double r = std::sqrt(s);
    const auto [radius, slope] = fisheyeRadius(lens, std::atan(r));
    // On the axis both quotients are 0 / 0, and the series 1 + (k1 - 1/3) s takes over.
    const double nearAxis = lens.coefficients[0] - 1.0 / 3;
    const Warp warp = s < 1e-10 ? radial(n, 1 + nearAxis * s, nearAxis)
                                : radial(n, radius / r, (slope / (1 + s) - radius / r) / (2 * s));
    return {warp.offset.cwiseProduct(lens.focalLength),
            lens.focalLength.asDiagonal() * warp.J * lens.focalLength.cwiseInverse().asDiagonal()};
}

/// Newton's method on the angle, in which a fisheye is nearly linear however wide it is.
std::optional<Eigen::Vector3d> fisheyeRay(const Lens& lens, const Eigen::Vector2d& offset)
{
    constexpr int maxIterations = 50;
    const double widest = std::atan(1 / leastForwardSlope);
    const Eigen::Vector2d n = offset.cwiseQuotient(lens.focalLength);
    const double target = n.norm();
    double angle = std::min(target, 1.0);
    for (int iteration = 0; iteration < maxIterations; ++iteration) {
        const auto [radius, slope] = fisheyeRadius(lens, angle);
        if (!(slope > 0))
            break;
        if (std::abs(target - radius) <= 1e-14 * target) {
            const double scale = target > 0 ? std::tan(angle) / target : 1;
            return Eigen::Vector3d(scale * n.x(), scale * n.y(), 1);
        }
        angle = std::clamp(angle + (target - radius) / slope, 0.0, widest);
    }
    return std::nullopt;
}

/// Each model in the direction in which it is stated: Montiel's undistorts, and the others distort.
Warp stated(const Lens& lens, const Eigen::Vector2d& offset)
{
    const double s = offset.squaredNorm();
    const double k1 = lens.coefficients[0];
    const double k2 = lens.coefficients[1];
    if (lens.model == Lens::Model::RadialTangential)
        return radialTangential(lens, offset);
    if (lens.model == Lens::Model::Equidistant)
        return equidistant(lens, offset);
    if (lens.model == Lens::Model::Montiel)
        return radial(offset, 1 + s * (k1 + s * k2), k1 + 2 * s * k2);
    if (lens.model == Lens::Model::Davison) {
        const double factor = 1 / std::sqrt(1 + 2 * k1 * s);
        return radial(offset, factor, -k1 * factor * factor * factor);
    }
    return {offset, Eigen::Matrix2d::Identity()};
}

/// By Newton's method.
std::optional<Warp> inverted(const Lens& lens, const Eigen::Vector2d& target)
{
    constexpr int maxIterations = 100;
    constexpr double tolerance = 1e-11;
    Eigen::Vector2d offset = target;
    for (int iteration = 0; iteration < maxIterations; ++iteration) {
        const Warp warp = stated(lens, offset);
        if (warp.isFolded())
            break;
        const Eigen::Matrix2d J = warp.J.inverse();
        offset += J * (target - warp.offset);
        if ((target - warp.offset).norm() < tolerance * (1 + target.norm()))
            return Warp{offset, J};
    }
    return std::nullopt;
}

} // namespace

std::optional<Projection> Lens::project(const Eigen::Vector3d& ray) const
{
    if (!(ray.z() > leastForwardSlope * ray.head<2>().norm()))
        return std::nullopt;
    const Eigen::Vector2d scale = focalLength / ray.z();
    const Eigen::Vector2d offset = scale.cwiseProduct(ray.head<2>());
    const std::optional<Warp> warp = model == Model::Montiel ? inverted(*this, offset) : stated(*this, offset);
    if (!warp || warp->isFolded())
        return std::nullopt;

    Eigen::Matrix<double, 2, 3> J_offset;
    J_offset << scale.x(), 0, -offset.x() / ray.z(), 0, scale.y(), -offset.y() / ray.z();
    return Projection{centre + warp->offset, warp->J * J_offset};
}

std::optional<Eigen::Vector3d> Lens::rayThrough(const Eigen::Vector2d& pixel) const
{
    if (model == Model::Equidistant)
        return fisheyeRay(*this, pixel - centre);
    const std::optional<Warp> warp =
        model == Model::Montiel ? stated(*this, pixel - centre) : inverted(*this, pixel - centre);
    if (!warp || warp->isFolded())
        return std::nullopt;
    return Eigen::Vector3d(warp->offset.x() / focalLength.x(), warp->offset.y() / focalLength.y(), 1);
}

} // namespace rhoscope::models
