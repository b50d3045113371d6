#include "noisy_motion.h"

#include "rhoscope/models/angle.h"

#include <array>
#include <cmath>

namespace rhoscope {
namespace {

/// The length of an arc's chord, as a part of its own.
double chordRatio(double turn)
{
    return std::abs(turn) < 1e-8 ? 1 : std::sin(turn / 2) / (turn / 2);
}

Pose2 endOfArc(const Eigen::Vector3d& travel)
{
    return {chordRatio(travel.z()) * (models::rotation(travel.z() / 2) * travel.head<2>()), travel.z()};
}

} // namespace

NoisyMotion NoisyMotion::then(const NoisyMotion& next) const
{
    const auto [end, J_end_first, J_end_next] = models::compose(pose, next.pose);
    return {end,
            J_end_first * covariance * J_end_first.transpose() + J_end_next * next.covariance * J_end_next.transpose()};
}

NoisyMotion NoisyMotion::reversed() const
{
    const Pose2 back = inverseOf(pose);
    Eigen::Matrix3d J_back_pose = -turnOfErrors(-pose.heading);
    J_back_pose(0, 2) = back.position.y();
    J_back_pose(1, 2) = -back.position.x();
    return {back, J_back_pose * covariance * J_back_pose.transpose()};
}

Pose2 inverseOf(const Pose2& pose)
{
    return {-(models::rotation(-pose.heading) * pose.position), -pose.heading};
}

Eigen::Matrix3d turnOfErrors(double turn)
{
    Eigen::Matrix3d result = Eigen::Matrix3d::Identity();
    result.topLeftCorner<2, 2>() = models::rotation(turn);
    return result;
}

// Noise that enters at time s is turned by the heading there, and its turn swings the rest of the arc:
//
//     J(s) = [ R(heading(s))   perp(p(T) - p(s)) ]        Q = integral of J N J' ds from 0 to T
//            [ 0               1                 ]
//
// Three points of Gauss's rule are exact for a straight line, and good to ten digits for a slight turn. A longer arc
// is a slight one, doubled as often as it takes.
NoisyMotion driveArc(const Eigen::Vector3d& twist, const Eigen::Matrix3d& noise, double duration)
{
    constexpr double slightTurn = 0.02;
    constexpr double node = 0.3872983346207417; // sqrt(0.15)
    constexpr std::array<std::array<double, 2>, 3> gauss{
        {{0.5 - node, 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + node, 5.0 / 18}}};

    int doublings = 0;
    double dt = duration;
    for (; std::abs(twist.z() * dt) > slightTurn && doublings < 64; ++doublings)
        dt /= 2;

    NoisyMotion arc{endOfArc(twist * dt)};
    for (const auto& [part, weight] : gauss) {
        const Pose2 passed = endOfArc(twist * (part * dt));
        const Eigen::Vector2d rest = arc.pose.position - passed.position;
        Eigen::Matrix3d J_end_noise = turnOfErrors(passed.heading);
        J_end_noise(0, 2) = -rest.y();
        J_end_noise(1, 2) = rest.x();
        arc.covariance += weight * dt * J_end_noise * noise * J_end_noise.transpose();
    }
    for (; doublings > 0; --doublings)
        arc = arc.then(arc);
    return arc;
}

Eigen::Vector3d twistOf(const Pose2& motion)
{
    const Eigen::Vector2d velocity =
        models::rotation(-motion.heading / 2) * motion.position / chordRatio(motion.heading);
    return {velocity.x(), velocity.y(), motion.heading};
}

} // namespace rhoscope
