#include "rhoscope/models/vehicle.h"

#include <cmath>

namespace rhoscope::models {

Eigen::Matrix3d VehicleMotion::covariance(double speedSigma, double turningSigma) const
{
    const Eigen::Matrix<double, 3, 2> root = J_motion_controls * Eigen::Vector2d(speedSigma, turningSigma).asDiagonal();
    return root * root.transpose();
}

VehicleMotion driveBicycle(double speed, double steeringAngle, double wheelbase, double dt)
{
    const double c = std::cos(steeringAngle);
    const double s = std::sin(steeringAngle);
    const Eigen::Vector3d perMetre(c, s, s / wheelbase);

    VehicleMotion result;
    result.motion = Pose2::fromVector(speed * dt * perMetre);
    result.J_motion_controls << dt * perMetre, speed * dt * Eigen::Vector3d(-s, c, c / wheelbase);
    return result;
}

VehicleMotion driveUnicycle(double speed, double turnRate, double dt)
{
    VehicleMotion result;
    result.motion = {{speed * dt, 0}, turnRate * dt};
    result.J_motion_controls << dt, 0, 0, 0, 0, dt;
    return result;
}

} // namespace rhoscope::models
