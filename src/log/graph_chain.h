#pragma once

#include "graph.h"

namespace rhoscope {

/// The odometry of a graph, in the order in which it was driven.
struct GraphChain {
    std::vector<Graph::Motion> motions; ///< each begins where the one before ends
    QStringList notes;
};

/// Throws InputError if there is no single chain.
GraphChain odometryChain(const Graph& graph);

/// A graph's vertices or, if it has none, the poses and points that its edges lead to. Throws InputError.
Trajectory truthOfGraph(const Graph& graph);

} // namespace rhoscope
