#pragma once

#include "rhoscope/api/input.h"

namespace rhoscope::kit {

/// Takes out two biases of odometry that was worked out from a noisy steering angle.
///
/// Noise of sigma in that angle shortens the mean motion by exp(-sigma^2 / 2). And a covariance that is worked out at
/// the measured angle tilts with its own noise, so that each correction of the heading pushes the vehicle the same way
/// along its path. The motion is therefore lengthened, and its covariance turned to the angle of the steps before.
class SteeredOdometry {
public:
    /// Odometry of any other kind is returned as it is. That of a steered vehicle is known by its covariance: the turn
    /// has no noise but that of the sideways motion, and the noise along the motion is independent of that across it.
    api::Odometry correct(const api::Odometry& odometry);

private:
    double angle_ = 0; ///< a running mean
};

} // namespace rhoscope::kit
