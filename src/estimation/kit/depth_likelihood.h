#pragma once

#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/measurements.h"

#include <span>

namespace rhoscope::kit {

/// The log likelihood of the measurements for each of `values` of the combination `depth`.
///
/// Nothing is linearised along the depth: for each value the state is conditioned on it, and the measurements are
/// expanded anew about that conditional mean. The other states, in which a sighting is nearly linear once its depth
/// is given, are integrated out to second order. False if the depth is certain.
bool likelihoodAlong(GaussianState state, const Combination& depth, const Measurements& measurements,
                     std::span<const double> values, std::span<double> logLikelihoods);

} // namespace rhoscope::kit
