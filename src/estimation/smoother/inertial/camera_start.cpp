#include "camera_start.h"

#include "path_alignment.h"
#include "rhoscope/estimation/contract.h"

namespace rhoscope::kit {

namespace {

void approach(InertialGraph& graph)
{
    constexpr int iterations = 8;
    graph.select(0);
    graph.setGuesses(SlamGraph::Guesses::Held);
    graph.setWeighing(SlamGraph::Weighing::Convex);
    LeastSquares(graph).minimise(iterations, 1);
    graph.setWeighing(SlamGraph::Weighing::Robust);
}

} // namespace

std::optional<InertialGraph> startFromCamera(const InertialGraph& graph, const api::Estimate& camera)
{
    std::vector<models::Pose3> path;
    for (const SlamGraph::PoseNode& node : graph.nodes()) {
        api::Pose pose;
        if (!camera.pastPose(node.step, pose))
            return std::nullopt;
        path.push_back(poseOf(pose));
    }
    const std::vector<InertialState> states = alignPath(graph, path);
    if (states.empty())
        return std::nullopt;
    InertialGraph started = graph;
    started.startFrom(states);
    approach(started);
    return started;
}

InertialGraph roughlyWithoutGuesses(const InertialGraph& graph, const api::Estimate& camera)
{
    if (std::optional<InertialGraph> started = startFromCamera(graph, camera))
        return *std::move(started);
    InertialGraph own = graph;
    approach(own);
    return own;
}

} // namespace rhoscope::kit
