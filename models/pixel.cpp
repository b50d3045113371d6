#include "rhoscope/models/pixel.h"

#include <Eigen/LU>

#include <cmath>

namespace rhoscope::models {

std::optional<PixelPrediction<3>> predictPixel(const Lens& lens, const Pose3& camera, const Eigen::Vector3d& point)
{
    const Eigen::Vector3d v = point - camera.position;
    const std::optional<Projection> seen = lens.project(camera.rotation.transpose() * v);
    if (!seen)
        return std::nullopt;
    const Eigen::Matrix<double, 2, 3> J_v = seen->J_pixel_ray * camera.rotation.transpose();
    PixelPrediction<3> result{seen->pixel, {}};
    result.J << J_v, J_v * skew(v);
    return result;
}

std::optional<PixelPrediction<6>> predictPixel(const Lens& lens, const Pose3& camera, const SpatialLandmark& landmark,
                                               const DepthLaw& law)
{
    const InverseDepth q = law.inverseDepth(landmark.coordinate);
    const Ray ray = rayAt(landmark.azimuth, landmark.elevation);
    const Eigen::Vector3d baseline = landmark.anchor - camera.position;
    const auto along =
        predictPixel(lens, {Eigen::Vector3d::Zero(), camera.rotation}, q.value * baseline + ray.direction);
    if (!along)
        return std::nullopt;
    const Eigen::Matrix<double, 2, 3> J_v = along->J.leftCols<3>();
    PixelPrediction<6> result{along->pixel, {}};
    result.J << q.value * J_v, q.slope * J_v * baseline, J_v * ray.J_direction_angles, along->J.rightCols<3>();
    return result;
}

std::optional<FirstRay> rayOfPixel(const Lens& lens, const Eigen::Matrix3d& cameraRotation,
                                   const Eigen::Vector2d& pixel)
{
    const std::optional<Eigen::Vector3d> local = lens.rayThrough(pixel);
    const std::optional<Projection> back = local ? lens.project(*local) : std::nullopt;
    if (!local || !back)
        return std::nullopt;
    const Eigen::Vector3d v = cameraRotation * *local;
    constexpr double leastTilt = 0.02; // radians from the vertical, where a ray has no azimuth
    if (v.head<2>().norm() < leastTilt * std::abs(v.z()))
        return std::nullopt;
    const auto [angles, J_v] = anglesOf(v);
    return FirstRay{angles, -J_v * skew(v),
                    J_v * cameraRotation.leftCols<2>() * back->J_pixel_ray.leftCols<2>().inverse()};
}

} // namespace rhoscope::models
