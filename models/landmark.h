#pragma once

#include "rhoscope/models/depth_law.h"
#include "rhoscope/models/pose2.h"

#include <Eigen/Core>

namespace rhoscope::models {

/// A landmark as the place it was first seen from, a depth coordinate and the direction of that first ray, in this
/// order in a state vector (Parsley and Julier, eq. 3).
struct AnchoredLandmark {
    static constexpr int size = 4;
    static constexpr int depthIndex = 2;
    static constexpr int angleIndex = 3;

    Eigen::Vector2d anchor;
    double coordinate;
    double angle;

    static AnchoredLandmark fromVector(const Eigen::Vector4d& v) { return {v.head<2>(), v[depthIndex], v[angleIndex]}; }
    Eigen::Vector4d vector() const { return {anchor.x(), anchor.y(), coordinate, angle}; }
};

struct NewLandmark {
    AnchoredLandmark landmark;
    Eigen::Matrix<double, 4, 3> J_landmark_pose;
};

/// The landmark that a first sighting makes (eq. 3). The coordinate and the bearing enter with derivative one.
NewLandmark anchorLandmark(const Pose2& pose, double sensorOffset, double bearing, double coordinate);

/// The same in space. Its ray is (cos e cos a, cos e sin a, sin e), for an azimuth a and an elevation e about an
/// upright z axis (Montiel et al., eq. 4, in a frame with y down). A planar landmark is one with no height.
struct SpatialLandmark {
    static constexpr int size = 6;

    Eigen::Vector3d anchor;
    double coordinate;
    double azimuth;
    double elevation;

    static SpatialLandmark fromVector(const Eigen::Matrix<double, size, 1>& v)
    {
        return {v.head<3>(), v[3], v[4], v[5]};
    }
    static SpatialLandmark of(const AnchoredLandmark& planar)
    {
        return {{planar.anchor.x(), planar.anchor.y(), 0}, planar.coordinate, planar.angle, 0};
    }
};

struct Ray {
    Eigen::Vector3d direction;
    Eigen::Matrix<double, 3, 2> J_direction_angles;
};

Ray rayAt(double azimuth, double elevation);

struct RayAngles {
    Eigen::Vector2d angles; ///< azimuth and elevation
    Eigen::Matrix<double, 2, 3> J_angles_vector;
};

/// Of a vector of any length that is not upright.
RayAngles anglesOf(const Eigen::Vector3d& vector);

struct LandmarkPoint {
    Eigen::Vector3d point;
    Eigen::Matrix<double, 3, SpatialLandmark::size> J_point_landmark;
};

/// The landmark in x, y, z (Parsley and Julier, eq. 6): behind its anchor when the depth is negative, and not finite
/// at infinity.
LandmarkPoint toPoint(const SpatialLandmark& landmark, const DepthLaw& law);

/// The angle between the first ray and the ray from the sensor. Zero for a landmark at infinity.
double parallax(const SpatialLandmark& landmark, const DepthLaw& law, const Eigen::Vector3d& sensor);

/// Civera's linearity index, 4 sigma_d max(|cos alpha|, 0.25) / r, for a landmark at distance r seen with parallax
/// alpha. The floor keeps a right-angle parallax from passing a vague landmark as linear.
double linearityIndex(double depthSigma, double parallaxCosine, double distance);

/// The same with the linearised sigma of the depth. Infinite unless the depth is positive.
double linearityIndex(const SpatialLandmark& landmark, double coordinateVariance, const DepthLaw& law,
                      const Eigen::Vector3d& sensor);

/// Whether that index is under `bound`, which for most landmarks is told without computing it.
bool isLinear(const SpatialLandmark& landmark, double coordinateVariance, const DepthLaw& law,
              const Eigen::Vector3d& sensor, double bound);

} // namespace rhoscope::models
