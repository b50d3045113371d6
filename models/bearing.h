#pragma once

#include "rhoscope/models/landmark.h"

#include <Eigen/Core>

#include <optional>

namespace rhoscope::models {

/// The two bearing models of an anchored landmark. They agree while the depth is positive and are half a turn apart
/// when it is negative, which is the negative-depth catastrophe.
enum class BearingModel {
    Point,    ///< the angle of a + m / rho - s (Parsley and Julier, eq. 5)
    Direction ///< the angle of rho (a - s) + m (Montiel et al., eq. 9)
};

enum class Derivatives { First, Second };

/// A bearing, anticlockwise from the heading, with its derivatives by the pose (3) followed by the landmark.
template <int LandmarkSize>
struct BearingPrediction {
    static constexpr int size = 3 + LandmarkSize;

    double bearing = 0;
    Eigen::Matrix<double, size, 1> gradient;
    Eigen::Matrix<double, size, size> hessian; ///< set with Derivatives::Second only
};

/// Empty when the landmark lies on the sensor, where no direction exists.
std::optional<BearingPrediction<2>> predictBearing(const Pose2& pose, double sensorOffset, const Eigen::Vector2d& point,
                                                   Derivatives derivatives);

/// Empty when the landmark lies on the sensor.
std::optional<BearingPrediction<4>> predictBearing(const Pose2& pose, double sensorOffset,
                                                   const AnchoredLandmark& landmark, const DepthLaw& law,
                                                   BearingModel model, Derivatives derivatives);

} // namespace rhoscope::models
