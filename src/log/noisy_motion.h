#pragma once

#include "log.h"

namespace rhoscope {

/// A relative pose. Its covariance is in the frame that it starts from.
struct NoisyMotion {
    Pose2 pose;
    Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();

    NoisyMotion then(const NoisyMotion& next) const;
    /// The way back.
    NoisyMotion reversed() const;
};

Pose2 inverseOf(const Pose2& pose);

/// Takes an error of a motion from the frame after its turn to the frame before.
Eigen::Matrix3d turnOfErrors(double turn);

/// The arc that a constant `twist` (forward speed, speed to the left, turn rate) gives, under white noise on the
/// twist with the covariance `noise` per second. Two arcs in a row are the arc of their summed duration.
NoisyMotion driveArc(const Eigen::Vector3d& twist, const Eigen::Matrix3d& noise, double duration);

/// The twist whose arc is `motion` after one second. The turn must be under a whole one.
Eigen::Vector3d twistOf(const Pose2& motion);

} // namespace rhoscope
