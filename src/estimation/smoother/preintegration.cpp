#include "preintegration.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace rhoscope::kit {

InertialState Increment::after(const InertialState& start, const Eigen::Vector3d& gravity) const
{
    const Eigen::Matrix<double, 9, 1> correction = J_biases * start.motion.tail<6>();
    const Eigen::Matrix3d& R = start.pose.rotation;
    InertialState end = start;
    end.pose.position +=
        duration * (start.motion.head<3>() + duration / 2 * gravity) + R * (position + correction.head<3>());
    end.pose.rotation = R * models::rotationOf(correction.segment<3>(3)) * rotation;
    end.motion.head<3>() += duration * gravity + R * (velocity + correction.tail<3>());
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
    auto& J = result.J;
    J.setZero();
    J.block<3, 3>(0, 15) = J.block<3, 3>(6, 21) = back;
    J.block<3, 3>(3, 18) = J_turn * back;
    J.bottomRightCorner<6, 6>().setIdentity();
    J.leftCols<15>() = -J.rightCols<15>();
    J.block<3, 3>(0, 3) = back * models::skew(way);
    J.block<3, 3>(6, 3) = back * models::skew(velocityGain);
    J.block<3, 3>(0, 6) = -duration * back;
    J.block<9, 6>(0, 9) = -J_biases;
    J.block<3, 6>(3, 9) = -J_turn * error * models::leftJacobian(J_biases.middleRows<3>(3) * start.motion.tail<6>()) *
                          J_biases.middleRows<3>(3);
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

    // F carries the errors on, and G adds those of the force and the rate.
    Eigen::Matrix<double, 9, 9> F = Eigen::Matrix<double, 9, 9>::Identity();
    F.block<3, 3>(6, 3) = -dt * models::skew(force);
    F.block<3, 3>(0, 3) = dt / 2 * F.block<3, 3>(6, 3);
    F.block<3, 3>(0, 6).diagonal().setConstant(dt);
    Eigen::Matrix<double, 9, 6> G = Eigen::Matrix<double, 9, 6>::Zero();
    G.block<3, 3>(6, 0) = G.block<3, 3>(3, 3) = dt * middle;
    G.block<3, 3>(6, 3) = dt / 2 * F.block<3, 3>(6, 3) * middle;
    G.topRows<3>() = dt / 2 * G.bottomRows<3>();
    sum.J_biases = F.lazyProduct(sum.J_biases).eval() - G;

    G.leftCols<3>() *= noise_.accelerometer / std::sqrt(dt);
    G.rightCols<3>() *= noise_.gyroscope / std::sqrt(dt);
    covariance_ = F.lazyProduct(covariance_).eval().lazyProduct(F.transpose()).eval() + G.lazyProduct(G.transpose());
    covariance_.diagonal().head<3>().array() += noise_.accelerometer * noise_.accelerometer * dt * dt * dt / 12;

    sum.position += dt * (sum.velocity + dt * (before / 3 + after / 6));
    sum.velocity += dt * force;
    sum.rotation = next;
    sum.duration += dt;
}

Eigen::Matrix<double, 15, 15> Preintegration::whitening() const
{
    using Matrix = Eigen::Matrix<double, 15, 15>;
    constexpr double leastVariance = 1e-12; // stiffer rows would leave a double no digits for the rest
    Matrix covariance = leastVariance * Matrix::Identity();
    covariance.topLeftCorner<9, 9>() += covariance_;
    covariance.diagonal().segment<3>(9).array() += std::pow(noise_.accelerometerBiasWalk, 2) * increment_.duration;
    covariance.diagonal().tail<3>().array() += std::pow(noise_.gyroscopeBiasWalk, 2) * increment_.duration;
    const Eigen::LLT<Matrix> factor(covariance);
    Matrix result = Matrix::Identity();
    for (int j = 0; j < 15; ++j)
        factor.matrixL().solveInPlace(result.col(j));
    return result;
}

} // namespace rhoscope::kit
