#pragma once

#include "path.h"
#include "rhoscope/models/pose3.h"
#include "settings.h"

namespace rhoscope {

/// How a camera moves through a scene. Points along the path, one smoothing time apart, are the control points of a
/// cubic B-spline, which has the continuous acceleration that an inertial sensor needs. It starts and ends in motion.
class Flight {
public:
    /// Of a path that has a length.
    Flight(const Path& path, double speed, const CameraSettings& camera);

    /// Of the body, which has the camera looking along its x axis.
    models::Pose3 pose(double time) const;
    /// With no noise.
    api::InertialSample inertial(double time) const;

private:
    /// Position and yaw, or their second derivative.
    Eigen::Vector4d spline(double time, bool curvature) const;

    CameraSettings camera_;
    double spacing_;
    std::vector<Eigen::Vector4d> controls_; ///< from one before the start
};

} // namespace rhoscope
