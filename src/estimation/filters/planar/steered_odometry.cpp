#include "rhoscope/estimation/steered_odometry.h"

#include "rhoscope/models/angle.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace rhoscope::kit {

api::Odometry SteeredOdometry::correct(const api::Odometry& odometry)
{
    constexpr double rounding = 1e-6;
    constexpr double mostSigma = 0.3; // rad; beyond it the vehicle is all but standing

    const Eigen::Matrix3d Q(odometry.covariance.data());
    const Eigen::Vector2d way(odometry.motion.data());
    if (!(Q(1, 2) * Q(1, 2) > (1 - rounding) * Q(1, 1) * Q(2, 2) && way.x() != 0))
        return odometry;
    const Eigen::Vector2d ahead = way.normalized();
    const Eigen::Vector2d aside = models::perpendicular(ahead);
    const Eigen::Matrix2d ofWay = Q.topLeftCorner<2, 2>();
    const double asideVariance = aside.dot(ofWay * aside);
    const double sigma = std::sqrt(asideVariance) / way.norm();
    if (!(sigma > rounding && sigma < mostSigma && std::abs(ahead.dot(ofWay * aside)) < rounding * ofWay.trace()))
        return odometry;

    // The running mean starts again at a sudden turn, and counts as straight ahead while it is within its noise.
    constexpr double rate = 0.15;
    constexpr double suddenSigmas = 3.5;
    constexpr double straightSigmas = 0.6;
    const double measured = std::atan(way.y() / way.x());
    if (std::abs(measured - angle_) > suddenSigmas * sigma)
        angle_ = measured;
    const double angle = std::abs(angle_) < straightSigmas * sigma ? 0 : angle_;
    angle_ += rate * (measured - angle_);

    const double turnPerMetre = Q(1, 2) / Q(1, 1);
    const auto withTurn = [&](const Eigen::Vector2d& v) { return Eigen::Vector3d(v.x(), v.y(), turnPerMetre * v.y()); };
    const Eigen::Vector3d along = withTurn(models::unitVector(angle));
    const Eigen::Vector3d across = withTurn(models::perpendicular(along.head<2>()));
    const double aheadVariance = ahead.dot(ofWay * ahead) + asideVariance * sigma * sigma / 2;

    api::Odometry corrected = odometry;
    Eigen::Vector3d::Map(corrected.motion.data()) *= std::exp(sigma * sigma / 2);
    Eigen::Matrix3d::Map(corrected.covariance.data()) =
        aheadVariance * (along * along.transpose()) + asideVariance * (across * across.transpose());
    return corrected;
}

} // namespace rhoscope::kit
