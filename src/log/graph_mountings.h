#pragma once

#include "graph.h"

namespace rhoscope {

/// The edges of a g2o graph that were measured by a sensor away from the pose, and where those sensors stand.
struct GraphMountings {
    struct MountedMotion {
        std::size_t index; ///< in the graph
        Graph::Id from;    ///< the parameter at either end
        Graph::Id to;
    };

    struct MountedSighting {
        std::size_t index;
        Graph::Id mounting;
        bool isVertex; ///< as against a parameter
    };

    std::map<Graph::Id, Pose2> parameters;
    std::vector<MountedMotion> motions;
    std::vector<MountedSighting> sightings;
};

/// Turns those edges into ones of the poses. Throws InputError for a mounting that is not declared.
void applyMountings(const GraphMountings& mountings, Graph& graph);

} // namespace rhoscope
