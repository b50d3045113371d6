// Every bearing is angle(v) - heading, for a vector v that points from the sensor s to the landmark:
//
//     point:     v = p - s
//     anchored:  v = q(c) (a - s) + m(phi)       with q the inverse depth at the coordinate c
//
// The anchored form is Montiel's. It serves both models, since the other one loses twelve digits at q = 1e-6.
// With g and G the gradient and Hessian of angle() at v, and J the Jacobian of v,
//
//     gradient = J'g - e_heading        Hessian = J'G J + g . (second derivatives of v)

#include "rhoscope/models/bearing.h"

#include "rhoscope/models/angle.h"

namespace rhoscope::models {
namespace {

constexpr int headingIndex = 2;

Eigen::Vector2d angleGradient(const Eigen::Vector2d& v)
{
    return perpendicular(v) / v.squaredNorm();
}

Eigen::Vector2d armOf(const Pose2& pose, double sensorOffset)
{
    return sensorOffset == 0 ? Eigen::Vector2d::Zero() : Eigen::Vector2d(sensorOffset * unitVector(pose.heading));
}

/// All but the term with the second derivatives of v.
template <int LandmarkSize>
BearingPrediction<LandmarkSize> bearingAlong(const Eigen::Vector2d& v,
                                             const Eigen::Matrix<double, 2, 3 + LandmarkSize>& J, double heading,
                                             Derivatives derivatives)
{
    const Eigen::Vector2d g = angleGradient(v);

    BearingPrediction<LandmarkSize> result;
    result.bearing = wrapAngle(angleOf(v) - heading);
    result.gradient = J.transpose() * g;
    result.gradient[headingIndex] -= 1;
    if (derivatives == Derivatives::Second) {
        const double diagonal = -2 * g.x() * g.y();
        const double mixed = g.x() * g.x() - g.y() * g.y();
        const Eigen::Matrix2d G = (Eigen::Matrix2d() << diagonal, mixed, mixed, -diagonal).finished();
        result.hessian = J.transpose() * G * J;
    } else {
        result.hessian.setZero();
    }
    return result;
}

} // namespace

std::optional<BearingPrediction<2>> predictBearing(const Pose2& pose, double sensorOffset, const Eigen::Vector2d& point,
                                                   Derivatives derivatives)
{
    const Eigen::Vector2d arm = armOf(pose, sensorOffset);
    const Eigen::Vector2d v = point - pose.position - arm;
    if (v.squaredNorm() == 0)
        return std::nullopt;

    Eigen::Matrix<double, 2, 5> J;
    J << -Eigen::Matrix2d::Identity(), -perpendicular(arm), Eigen::Matrix2d::Identity();
    auto result = bearingAlong<2>(v, J, pose.heading, derivatives);
    if (derivatives == Derivatives::Second)
        result.hessian(headingIndex, headingIndex) += angleGradient(v).dot(arm);
    return result;
}

std::optional<BearingPrediction<4>> predictBearing(const Pose2& pose, double sensorOffset,
                                                   const AnchoredLandmark& landmark, const DepthLaw& law,
                                                   BearingModel model, Derivatives derivatives)
{
    const InverseDepth q = law.inverseDepth(landmark.coordinate);
    const Eigen::Vector2d arm = armOf(pose, sensorOffset);
    const Eigen::Vector2d baseline = landmark.anchor - pose.position - arm;
    const Eigen::Vector2d ray = unitVector(landmark.angle);
    const Eigen::Vector2d v = q.value * baseline + ray;
    if (v.squaredNorm() == 0)
        return std::nullopt;

    Eigen::Matrix<double, 2, 5> J_baseline; // by the pose and the anchor
    J_baseline << -Eigen::Matrix2d::Identity(), -perpendicular(arm), Eigen::Matrix2d::Identity();
    Eigen::Matrix<double, 2, 7> J;
    J << q.value * J_baseline, q.slope * baseline, perpendicular(ray);

    auto result = bearingAlong<4>(v, J, pose.heading, derivatives);
    if (model == BearingModel::Point && q.value < 0)
        result.bearing = wrapAngle(result.bearing + pi);

    if (derivatives == Derivatives::Second) {
        constexpr int depth = 3 + AnchoredLandmark::depthIndex;
        constexpr int angle = 3 + AnchoredLandmark::angleIndex;
        const Eigen::Vector2d g = angleGradient(v);
        const Eigen::Matrix<double, 5, 1> withDepth = q.slope * J_baseline.transpose() * g;
        result.hessian.block<5, 1>(0, depth) += withDepth;
        result.hessian.block<1, 5>(depth, 0) += withDepth.transpose();
        result.hessian(headingIndex, headingIndex) += q.value * g.dot(arm);
        result.hessian(depth, depth) += q.curvature * g.dot(baseline);
        result.hessian(angle, angle) -= g.dot(ray);
    }
    return result;
}

} // namespace rhoscope::models
