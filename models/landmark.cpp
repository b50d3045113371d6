#include "rhoscope/models/landmark.h"

#include "rhoscope/models/angle.h"
#include "rhoscope/models/pose3.h"

#include <algorithm>
#include <cmath>
#include <limits>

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

Ray rayAt(double azimuth, double elevation)
{
    const Eigen::Vector2d level = unitVector(azimuth);
    const Eigen::Vector2d tilt = elevation == 0 ? Eigen::Vector2d::UnitX() : unitVector(elevation);
    Ray ray;
    ray.direction << tilt.x() * level, tilt.y();
    ray.J_direction_angles << tilt.x() * perpendicular(level), -tilt.y() * level, 0, tilt.x();
    return ray;
}

RayAngles anglesOf(const Eigen::Vector3d& vector)
{
    const double level = vector.head<2>().norm();
    const double squared = vector.squaredNorm();
    RayAngles result{{angleOf(vector.head<2>()), std::atan2(vector.z(), level)}, {}};
    result.J_angles_vector << perpendicular(vector.head<2>()).transpose() / (level * level), 0,
        -vector.z() / (level * squared) * vector.head<2>().transpose(), level / squared;
    return result;
}

LandmarkPoint toPoint(const SpatialLandmark& landmark, const DepthLaw& law)
{
    const Ray ray = rayAt(landmark.azimuth, landmark.elevation);
    const double depth = law.depth(landmark.coordinate);
    const double depthSlope = -law.inverseDepth(landmark.coordinate).slope * depth * depth;

    LandmarkPoint result;
    result.point = landmark.anchor + depth * ray.direction;
    result.J_point_landmark << Eigen::Matrix3d::Identity(), depthSlope * ray.direction, depth * ray.J_direction_angles;
    return result;
}

double parallax(const SpatialLandmark& landmark, const DepthLaw& law, const Eigen::Vector3d& sensor)
{
    const Eigen::Vector3d ray = rayAt(landmark.azimuth, landmark.elevation).direction;
    return separation(ray, law.inverseDepth(landmark.coordinate).value * (landmark.anchor - sensor) + ray);
}

double linearityIndex(double depthSigma, double parallaxCosine, double distance)
{
    // The floor keeps a parallax of a right angle from converting a vague landmark.
    constexpr double leastCosine = 0.25;
    return 4 * depthSigma * std::max(std::abs(parallaxCosine), leastCosine) / distance;
}

double linearityIndex(const SpatialLandmark& landmark, double coordinateVariance, const DepthLaw& law,
                      const Eigen::Vector3d& sensor)
{
    const InverseDepth q = law.inverseDepth(landmark.coordinate);
    if (!(q.value > 0))
        return std::numeric_limits<double>::infinity();
    const Eigen::Vector3d ray = rayAt(landmark.azimuth, landmark.elevation).direction;
    const Eigen::Vector3d seen = landmark.anchor - sensor + ray / q.value;
    const double distance = seen.norm();
    return linearityIndex(std::abs(q.slope) / (q.value * q.value) * std::sqrt(coordinateVariance),
                          ray.dot(seen) / distance, distance);
}

bool isLinear(const SpatialLandmark& landmark, double coordinateVariance, const DepthLaw& law,
              const Eigen::Vector3d& sensor, double bound)
{
    // The index is at least sigma_d over the longest that r can be, which is the depth plus the baseline.
    const InverseDepth q = law.inverseDepth(landmark.coordinate);
    const double least = bound * q.value * (1 + q.value * (landmark.anchor - sensor).norm());
    return q.slope * q.slope * coordinateVariance <= least * least &&
           linearityIndex(landmark, coordinateVariance, law, sensor) < bound;
}

} // namespace rhoscope::models
