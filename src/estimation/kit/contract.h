#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/models/lens.h"
#include "rhoscope/models/pose3.h"

#include <Eigen/Core>

#include <algorithm>
#include <array>

namespace rhoscope::kit {

// Between the plain data of the contract and the models. The host uses these too.

inline models::Pose3 poseOf(const api::Pose& pose)
{
    return {Eigen::Vector3d(pose.position.data()), models::rotationOf(Eigen::Vector3d(pose.rotation.data()))};
}

inline std::array<double, 3> plain(const Eigen::Vector3d& vector)
{
    return {vector.x(), vector.y(), vector.z()};
}

inline api::Pose plain(const models::Pose3& pose)
{
    return {plain(pose.position), plain(models::rotationVector(pose.rotation))};
}

inline models::Lens lensOf(const api::Camera& camera)
{
    const auto& names = models::Lens::modelNames;
    models::Lens lens{{camera.size[0], camera.size[1]},
                      Eigen::Vector2d(camera.focalLength.data()),
                      Eigen::Vector2d(camera.centre.data()),
                      static_cast<models::Lens::Model>(std::ranges::find(names, camera.lens) - names.begin())};
    std::copy_n(camera.distortion.begin(), std::min(camera.distortion.size(), lens.coefficients.size()),
                lens.coefficients.begin());
    return lens;
}

} // namespace rhoscope::kit
