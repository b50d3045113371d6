#pragma once

#include "inertial_graph.h"

namespace rhoscope::kit {

/// The states of a graph's nodes that fit both its inertial samples and a `path` from the camera alone: for each node
/// the body's attitude and the camera's position, in any frame, and in any unit, which may drift. It reads nothing of
/// the graph's estimate. Empty if there is no finite fit.
std::vector<InertialState> alignPath(const InertialGraph& graph, std::span<const models::Pose3> path);

} // namespace rhoscope::kit
