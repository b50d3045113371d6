#pragma once

#include "rhoscope/models/depth_law.h"
#include "rhoscope/models/pose2.h"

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

struct LandmarkPoint {
    Eigen::Vector2d point;
    Eigen::Matrix<double, 2, 4> J_point_landmark;
};

/// The landmark in x, y (eq. 6): behind its anchor when the depth is negative, and not finite at infinity.
LandmarkPoint toPoint(const AnchoredLandmark& landmark, const DepthLaw& law);

/// The angle between the first ray and the ray from the sensor. Zero for a landmark at infinity.
double parallax(const AnchoredLandmark& landmark, const DepthLaw& law, const Eigen::Vector2d& sensor);

/// Civera's linearity index, 4 sigma_d max(|cos alpha|, 0.25) / r, for a landmark at distance r seen with parallax
/// alpha. The floor keeps a right-angle parallax from passing a vague landmark as linear.
double linearityIndex(double depthSigma, double parallax, double distance);

/// The same with the linearised sigma of the depth. Infinite unless the depth is positive.
double linearityIndex(const AnchoredLandmark& landmark, double coordinateVariance, const DepthLaw& law,
                      const Eigen::Vector2d& sensor);

} // namespace rhoscope::models
