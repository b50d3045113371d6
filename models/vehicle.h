#pragma once

#include "rhoscope/models/pose2.h"

#include <Eigen/Core>

namespace rhoscope::models {

/// One interval of driving as a relative pose. The controls are the speed and one for turning.
struct VehicleMotion {
    Pose2 motion;
    Eigen::Matrix<double, 3, 2> J_motion_controls;

    /// The covariance of the motion under independent noise on the two controls. Its rank is two at most.
    Eigen::Matrix3d covariance(double speedSigma, double turningSigma) const;
};

/// The steered bicycle of Parsley and Julier: V dt (cos G, sin G, sin G / B).
VehicleMotion driveBicycle(double speed, double steeringAngle, double wheelbase, double dt);

/// The unicycle of Tully et al., section III-B: it goes straight, then turns.
VehicleMotion driveUnicycle(double speed, double turnRate, double dt);

} // namespace rhoscope::models
