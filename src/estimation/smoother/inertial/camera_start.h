#pragma once

#include "inertial_graph.h"

namespace rhoscope::kit {

/// The graph with its guesses out, at an estimate that comes from the past poses of `camera` and from the inertial
/// samples alone. Empty if the two do not fit together.
std::optional<InertialGraph> startFromCamera(const InertialGraph& graph, const api::Estimate& camera);

/// A quick solution without the guesses, good enough to tell how far they have pulled the graph.
InertialGraph roughlyWithoutGuesses(const InertialGraph& graph, const api::Estimate& camera);

} // namespace rhoscope::kit
