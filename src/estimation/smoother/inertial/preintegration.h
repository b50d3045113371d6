#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/models/pose3.h"

namespace rhoscope::kit {

/// A body's velocity in the world, and the biases of its accelerometer and its gyro, each as measured less true.
using Motion = Eigen::Matrix<double, 9, 1>;

/// Where each part of three numbers begins, in the change of a state and in the residual of a prediction alike.
namespace part {
inline constexpr int position = 0;
inline constexpr int rotation = 3;
inline constexpr int velocity = 6;
inline constexpr int accelerometerBias = 9;
inline constexpr int gyroBias = 12;
inline constexpr int count = 15; ///< of the numbers in all
} // namespace part

/// One time's share of the state of Lupton and Sukkarieh, eq. 3, with a velocity and biases of its own.
struct InertialState {
    models::Pose3 pose;
    Motion motion = Motion::Zero();
};

/// The inertial samples over an interval, summed in the frame of the body at its start. They are summed with no
/// biases, which enter to first order. Errors and residuals are in the order position, rotation, velocity.
struct Increment {
    double duration = 0;
    Eigen::Vector3d position = Eigen::Vector3d::Zero();
    Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
    Eigen::Vector3d velocity = Eigen::Vector3d::Zero();
    Eigen::Matrix<double, 9, 6> J_biases = Eigen::Matrix<double, 9, 6>::Zero();

    /// The process model f (eq. 7).
    InertialState after(const InertialState& start, const Eigen::Vector3d& gravity) const;

    /// How far `end` is from that, with the change of the biases. The Jacobian is by the position, the rotation and the
    /// motion of `start`, and then by those of `end`.
    struct Residual {
        Eigen::Matrix<double, 15, 1> value;
        Eigen::Matrix<double, 15, 30> J;
    };
    Residual residual(const InertialState& start, const InertialState& end, const Eigen::Vector3d& gravity) const;
};

/// Sums an increment, by the trapezoidal rule, with its covariance.
class Preintegration {
public:
    void add(const api::InertialSample& from, const api::InertialSample& to);
    const Increment& increment() const { return increment_; }
    Eigen::Matrix<double, 9, 9> covariance(const api::InertialNoise& noise) const;
    /// The root of (G Q G')^-1 in eq. 5, which gives Increment::residual() unit variances.
    Eigen::Matrix<double, 15, 15> whitening(const api::InertialNoise& noise) const;
    /// Whether most of the forces lie on a straight line, as where a gap in a recording has been filled in.
    bool isInterpolated() const { return 2 * straightTime_ > increment_.duration; }

private:
    Increment increment_;
    // The covariance for a noise density of one in each sensor.
    Eigen::Matrix<double, 9, 9> byAccelerometer_ = Eigen::Matrix<double, 9, 9>::Zero();
    Eigen::Matrix<double, 9, 9> byGyro_ = Eigen::Matrix<double, 9, 9>::Zero();
    Eigen::Vector3d jerk_ = Eigen::Vector3d::Zero(); ///< over the last sample
    double straightTime_ = 0;
};

} // namespace rhoscope::kit
