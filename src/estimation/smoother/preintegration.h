#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/models/pose3.h"

namespace rhoscope::kit {

/// A body's velocity in the world, and the biases of its accelerometer and its gyro, each as measured less true.
using Motion = Eigen::Matrix<double, 9, 1>;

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
    explicit Preintegration(const api::InertialNoise& noise) : noise_(noise) {}

    void add(const api::InertialSample& from, const api::InertialSample& to);
    const Increment& increment() const { return increment_; }
    /// What gives Increment::residual() unit variances.
    Eigen::Matrix<double, 15, 15> whitening() const;

private:
    api::InertialNoise noise_;
    Increment increment_;
    Eigen::Matrix<double, 9, 9> covariance_ = Eigen::Matrix<double, 9, 9>::Zero();
};

} // namespace rhoscope::kit
