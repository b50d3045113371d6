// The process model of Lupton and Sukkarieh (eq. 7) takes one sample at a time, and has two positions for a velocity.
// Here the samples over a time T are summed first, into dp, dC and dv, and with a velocity v the model is
//
//     p' = p + v T + g T^2 / 2 + C dp        C' = C dC        v' = v + g T + C dv
//
// The errors of the sum follow their F (eq. 8) and G (eq. 9) from sample to sample, for a force f over a time dt:
//
//         | I   -[C f]x dt^2 / 2   I dt |          | C dt^2 / 2   .    |   position
//     F = | 0    I                 0    |      G = | 0            C dt |   rotation
//         | 0   -[C f]x dt         I    |          | C dt         .    |   velocity
//
// The dots are what the rate's error does to the force within the one sample. The paper adds its biases to a sample;
// ours are taken off, so the bias columns of eq. 8 are -G.

#include "preintegration.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include <cmath>
#include <utility>

namespace rhoscope::kit {

namespace {

// The columns of G.
constexpr int byForce = 0;
constexpr int byRate = 3;

template <typename Matrix>
auto blockOf(Matrix& matrix, int row, int column)
{
    return matrix.template block<3, 3>(row, column);
}

} // namespace

InertialState Increment::after(const InertialState& start, const Eigen::Vector3d& gravity) const
{
    const Eigen::Matrix<double, 9, 1> correction = J_biases * start.motion.tail<6>();
    const Eigen::Matrix3d& R = start.pose.rotation;
    InertialState end = start;
    end.pose.position += duration * (start.motion.head<3>() + duration / 2 * gravity) +
                         R * (position + correction.segment<3>(part::position));
    end.pose.rotation = R * models::rotationOf(correction.segment<3>(part::rotation)) * rotation;
    end.motion.head<3>() += duration * gravity + R * (velocity + correction.segment<3>(part::velocity));
    return end;
}

Increment::Residual Increment::residual(const InertialState& start, const InertialState& end,
                                        const Eigen::Vector3d& gravity) const
{
    const InertialState predicted = after(start, gravity);
    const Eigen::Matrix3d back = start.pose.rotation.transpose();
    const Eigen::Matrix3d error = back * end.pose.rotation * predicted.pose.rotation.transpose() * start.pose.rotation;
    const Eigen::Vector3d turn = models::rotationVector(error);
    const Eigen::Matrix3d J_turn = models::leftJacobian(turn).inverse();
    const Eigen::Vector3d velocityGain = end.motion.head<3>() - start.motion.head<3>() - duration * gravity;
    const Eigen::Vector3d way =
        end.pose.position - start.pose.position - duration * (start.motion.head<3>() + duration / 2 * gravity);

    Residual result;
    result.value << back * (end.pose.position - predicted.pose.position), turn,
        back * (end.motion - predicted.motion).head<3>(), (end.motion - start.motion).tail<6>();

    // Eq. 5 has these rows as [I  -F], before they are whitened. Here they are in the frame of the start.
    using StateMatrix = Eigen::Matrix<double, part::count, part::count>;
    StateMatrix J_residual_end = StateMatrix::Zero();
    blockOf(J_residual_end, part::position, part::position) = back;
    blockOf(J_residual_end, part::rotation, part::rotation) = J_turn * back;
    blockOf(J_residual_end, part::velocity, part::velocity) = back;
    blockOf(J_residual_end, part::accelerometerBias, part::accelerometerBias).setIdentity();
    blockOf(J_residual_end, part::gyroBias, part::gyroBias).setIdentity();

    StateMatrix J_residual_start = -J_residual_end;
    blockOf(J_residual_start, part::position, part::rotation) = back * models::skew(way);
    blockOf(J_residual_start, part::velocity, part::rotation) = back * models::skew(velocityGain);
    blockOf(J_residual_start, part::position, part::velocity) = -duration * back;
    auto J_residual_biases = J_residual_start.topRightCorner<9, 6>();
    const auto J_rotation_biases = J_biases.middleRows<3>(part::rotation);
    J_residual_biases = -J_biases;
    J_residual_biases.middleRows<3>(part::rotation) =
        -J_turn * error * models::leftJacobian(J_rotation_biases * start.motion.tail<6>()) * J_rotation_biases;
    result.J << J_residual_start, J_residual_end;
    return result;
}

void Preintegration::add(const api::InertialSample& from, const api::InertialSample& to)
{
    const double dt = to.time - from.time;
    if (!(dt > 0))
        return;
    Increment& sum = increment_;
    const Eigen::Vector3d turn =
        dt / 2 * (Eigen::Vector3d(from.angularRate.data()) + Eigen::Vector3d(to.angularRate.data()));
    const Eigen::Matrix3d middle = sum.rotation * models::rotationOf(turn / 2);
    const Eigen::Matrix3d next = sum.rotation * models::rotationOf(turn);
    const Eigen::Vector3d before = sum.rotation * Eigen::Vector3d(from.specificForce.data());
    const Eigen::Vector3d after = next * Eigen::Vector3d(to.specificForce.data());
    const Eigen::Vector3d force = (before + after) / 2;

    Eigen::Matrix<double, 9, 9> F = Eigen::Matrix<double, 9, 9>::Identity(); // eq. 8
    const Eigen::Matrix3d J_velocity_rotation = -dt * models::skew(force);
    blockOf(F, part::velocity, part::rotation) = J_velocity_rotation;
    blockOf(F, part::position, part::rotation) = dt / 2 * J_velocity_rotation;
    blockOf(F, part::position, part::velocity).diagonal().setConstant(dt);

    Eigen::Matrix<double, 9, 6> G = Eigen::Matrix<double, 9, 6>::Zero(); // eq. 9
    blockOf(G, part::rotation, byRate) = dt * middle;
    blockOf(G, part::velocity, byForce) = dt * middle;
    blockOf(G, part::velocity, byRate) = dt / 2 * J_velocity_rotation * middle;
    G.middleRows<3>(part::position) = dt / 2 * G.middleRows<3>(part::velocity);
    sum.J_biases = F.lazyProduct(sum.J_biases).eval() - G;

    // P = F P F' + G Q G', the covariance that eq. 4 inverts. Noise that varies within the sample moves the position a
    // little more than its mean does.
    for (const auto& [P, column] : {std::pair(&byAccelerometer_, byForce), std::pair(&byGyro_, byRate)}) {
        const Eigen::Matrix<double, 9, 3> root = G.middleCols<3>(column) / std::sqrt(dt);
        *P = F.lazyProduct(*P).eval().lazyProduct(F.transpose()).eval() + root.lazyProduct(root.transpose());
    }
    blockOf(byAccelerometer_, part::position, part::position).diagonal().array() += dt * dt * dt / 12;

    constexpr double straightWithin = 1e-4; // m/s^2, far under the noise of one sample of any sensor
    const Eigen::Vector3d change =
        Eigen::Vector3d(to.specificForce.data()) - Eigen::Vector3d(from.specificForce.data());
    straightTime_ += (change - dt * jerk_).norm() < straightWithin ? dt : 0;
    jerk_ = change / dt;

    sum.position += dt * (sum.velocity + dt * (before / 3 + after / 6));
    sum.velocity += dt * force;
    sum.rotation = next;
    sum.duration += dt;
}

Eigen::Matrix<double, 9, 9> Preintegration::covariance(const api::InertialNoise& noise) const
{
    return std::pow(noise.accelerometer, 2) * byAccelerometer_ + std::pow(noise.gyroscope, 2) * byGyro_;
}

Eigen::Matrix<double, 15, 15> Preintegration::whitening(const api::InertialNoise& noise) const
{
    using Matrix = Eigen::Matrix<double, 15, 15>;
    constexpr double leastVariance = 1e-12; // stiffer rows would leave a double no digits for the rest
    Matrix covariance = leastVariance * Matrix::Identity();
    covariance.topLeftCorner<9, 9>() += this->covariance(noise);
    covariance.diagonal().segment<3>(part::accelerometerBias).array() +=
        std::pow(noise.accelerometerBiasWalk, 2) * increment_.duration;
    covariance.diagonal().segment<3>(part::gyroBias).array() +=
        std::pow(noise.gyroscopeBiasWalk, 2) * increment_.duration;
    const Eigen::LLT<Matrix> factor(covariance);
    Matrix result = Matrix::Identity();
    for (int j = 0; j < part::count; ++j)
        factor.matrixL().solveInPlace(result.col(j));
    return result;
}

} // namespace rhoscope::kit
