#include "rhoscope/models/landmark.h"

#include "rhoscope/models/angle.h"

#include <algorithm>

namespace rhoscope::models {

NewLandmark anchorLandmark(const Pose2& pose, double sensorOffset, double bearing, double coordinate)
{
    NewLandmark result{{pose.ahead(sensorOffset), coordinate, wrapAngle(pose.heading + bearing)},
                       Eigen::Matrix<double, 4, 3>::Zero()};
    result.J_landmark_pose.topLeftCorner<2, 2>().setIdentity();
    result.J_landmark_pose.topRightCorner<2, 1>() = sensorOffset * perpendicular(unitVector(pose.heading));
    result.J_landmark_pose(AnchoredLandmark::angleIndex, 2) = 1;
    return result;
}

LandmarkPoint toPoint(const AnchoredLandmark& landmark, const DepthLaw& law)
{
    const Eigen::Vector2d ray = unitVector(landmark.angle);
    const double depth = law.depth(landmark.coordinate);
    const double depthSlope = -law.inverseDepth(landmark.coordinate).slope * depth * depth;

    LandmarkPoint result;
    result.point = landmark.anchor + depth * ray;
    result.J_point_landmark << Eigen::Matrix2d::Identity(), depthSlope * ray, depth * perpendicular(ray);
    return result;
}

double parallax(const AnchoredLandmark& landmark, const DepthLaw& law, const Eigen::Vector2d& sensor)
{
    const Eigen::Vector2d ray = unitVector(landmark.angle);
    return angleBetween(ray, law.inverseDepth(landmark.coordinate).value * (landmark.anchor - sensor) + ray);
}

double linearityIndex(double depthSigma, double parallax, double distance)
{
    return 4 * depthSigma * std::max(std::abs(std::cos(parallax)), 0.25) / distance;
}

double linearityIndex(const AnchoredLandmark& landmark, double coordinateVariance, const DepthLaw& law,
                      const Eigen::Vector2d& sensor)
{
    if (!(law.inverseDepth(landmark.coordinate).value > 0))
        return std::numeric_limits<double>::infinity();
    const LandmarkPoint point = toPoint(landmark, law);
    const double depthSlope = point.J_point_landmark.col(AnchoredLandmark::depthIndex).norm();
    return linearityIndex(depthSlope * std::sqrt(coordinateVariance), parallax(landmark, law, sensor),
                          (point.point - sensor).norm());
}

} // namespace rhoscope::models
