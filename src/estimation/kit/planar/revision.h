#pragma once

#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/planar_history.h"
#include "rhoscope/estimation/planar_map.h"
#include "rhoscope/models/gaussian.h"

#include <Eigen/Core>

#include <functional>
#include <optional>
#include <vector>

namespace rhoscope::kit {

/// What a filter would believe now, had it linearised every step about what it has learnt since.
struct Revision {
    GaussianState state; ///< with every landmark anchored, in inverse depth
    PlanarHistory::Guess guess;
    models::Gaussian prior; ///< of an inverse depth, as the landmarks that have been located suggest
    int passes = 0;
};

/// Gauss-Newton on the whole history, from its poses and landmarks. Empty if it does not settle.
///
/// A pass is a linear Kalman filter of the deviation from the guess, which ends with the belief that is wanted. To
/// improve the guess of the past poses, it is then run backwards (Bryson and Frazier), in O(n) for each sighting:
///
///     at a sighting    lambda += H' (v / S - K' lambda)
///     at a motion      w = Q lambda,  lambda = F' lambda
///
/// where w is the smoothed noise of that motion. Nothing is inverted, so Q may be singular.
///
/// Without `closes`, the sightings that were held back are left out. With it they are used, however far from the guess
/// they are, and the revision is empty unless it holds for the landmark of one of them in the last step.
///
/// `stated` is the prior that the filter was given, and `prior` the one that it has now.
std::optional<Revision> revise(const PlanarHistory& history, double sensorOffset, const models::Gaussian& stated,
                               const models::Gaussian& prior,
                               const std::function<bool(const GaussianState&, Block landmark)>& closes);

/// The multiplications of one pass, which pays for each landmark from its first sighting to its last.
double workOfPass(const PlanarHistory& history);

} // namespace rhoscope::kit
