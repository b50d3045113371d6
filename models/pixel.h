#pragma once

#include "rhoscope/models/landmark.h"
#include "rhoscope/models/lens.h"
#include "rhoscope/models/pose3.h"

#include <Eigen/Core>

#include <optional>

namespace rhoscope::models {

/// Where a camera sees a landmark. The derivatives are by the landmark's point or anchor, which are minus those by
/// the camera's position; then by an anchored landmark's coordinate, azimuth and elevation; and last by a small
/// rotation of the camera.
template <int LandmarkSize>
struct PixelPrediction {
    Eigen::Vector2d pixel;
    Eigen::Matrix<double, 2, LandmarkSize + 3> J;
};

/// Empty where the lens gives no pixel.
std::optional<PixelPrediction<3>> predictPixel(const Lens& lens, const Pose3& camera, const Eigen::Vector3d& point);

/// Of the ray R'(rho (a - r) + m), which is finite at infinity (Montiel et al., eq. 9). A pinhole cannot tell a ray
/// from its opposite, so the half turn of a planar bearing at a negative depth has no counterpart here.
std::optional<PixelPrediction<6>> predictPixel(const Lens& lens, const Pose3& camera, const SpatialLandmark& landmark,
                                               const DepthLaw& law);

struct FirstRay {
    Eigen::Vector2d angles; ///< azimuth and elevation
    Eigen::Matrix<double, 2, 3> J_angles_rotation;
    Eigen::Matrix2d J_angles_pixel;
};

/// The ray in the world through a pixel (eqs. 22 to 24). Empty where the lens gives none, and straight up or down.
std::optional<FirstRay> rayOfPixel(const Lens& lens, const Eigen::Matrix3d& cameraRotation,
                                   const Eigen::Vector2d& pixel);

} // namespace rhoscope::models
