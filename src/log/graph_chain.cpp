#include "graph_chain.h"

#include "rhoscope/core/limits.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace rhoscope {
namespace {

using Chain = std::vector<const Graph::Motion*>;

/// The edges in order, if they form one path with no branch, whatever their ids.
std::optional<Chain> simpleChain(const Graph& graph)
{
    std::unordered_map<Graph::Id, const Graph::Motion*> leaving;
    std::unordered_set<Graph::Id> entered;
    for (const Graph::Motion& motion : graph.motions)
        if (!leaving.emplace(motion.from, &motion).second || !entered.insert(motion.to).second)
            return std::nullopt;

    const auto first = std::ranges::find_if(graph.motions, [&](const auto& m) { return !entered.contains(m.from); });
    if (first == graph.motions.end())
        return std::nullopt;
    Chain chain{&*first};
    for (auto next = leaving.find(first->to); next != leaving.end(); next = leaving.find(next->second->to))
        chain.push_back(next->second);
    return chain.size() == graph.motions.size() ? std::optional(chain) : std::nullopt;
}

/// The edges that join each pose to the one with the next higher id, either way round. The others close loops.
Chain chainByIds(const Graph& graph, std::size_t& copies)
{
    std::map<Graph::Id, std::size_t> firstLine;
    std::multimap<std::pair<Graph::Id, Graph::Id>, const Graph::Motion*> edges;
    for (const Graph::Motion& motion : graph.motions) {
        firstLine.emplace(motion.from, motion.line);
        firstLine.emplace(motion.to, motion.line);
        edges.emplace(std::pair(motion.from, motion.to), &motion);
    }

    Chain chain;
    for (auto from = firstLine.begin(), to = std::next(from); to != firstLine.end(); from = to++) {
        const std::pair forwards(from->first, to->first);
        const auto [edge, end] =
            edges.equal_range(edges.contains(forwards) ? forwards : std::pair(to->first, from->first));
        if (edge == end)
            throw InputError({graph.file, to->second},
                             QString("no odometry leads from pose %1 to pose %2; the poses must form one chain")
                                 .arg(from->first)
                                 .arg(to->first));
        const NoisyMotion& first = edge->second->measured;
        for (auto other = std::next(edge); other != end; ++other, ++copies)
            if (const NoisyMotion& again = other->second->measured;
                again.pose.vector() != first.pose.vector() || again.covariance != first.covariance)
                throw InputError({graph.file, other->second->line},
                                 QString("the odometry from pose %1 to pose %2 is on line %3 too; keep one of the two")
                                     .arg(from->first)
                                     .arg(to->first)
                                     .arg(edge->second->line));
        chain.push_back(edge->second);
    }
    return chain;
}

} // namespace

GraphChain odometryChain(const Graph& graph)
{
    if (graph.motions.empty())
        throw InputError({graph.file},
                         "there is no odometry; a planar log needs at least one EDGE_SE2, EDGE2 or ODOMETRY line");
    const auto descends = [](const Graph::Motion* motion) { return motion->to < motion->from; };
    std::optional<Chain> edges = simpleChain(graph);
    const bool byIds = !edges || std::ranges::all_of(*edges, descends);
    std::size_t copies = 0;
    if (byIds)
        edges = chainByIds(graph, copies);
    if (edges->size() >= limits::steps)
        throw InputError({graph.file}, QString("the log has %1, and the limit is %2")
                                           .arg(countOf(edges->size() + 1, "step"), countOf(limits::steps, "step")));

    GraphChain chain;
    for (const Graph::Motion* edge : *edges)
        chain.motions.push_back(byIds && descends(edge)
                                    ? Graph::Motion{edge->to, edge->from, edge->measured.reversed(), edge->line}
                                    : *edge);
    if (const auto descending = static_cast<std::size_t>(std::ranges::count_if(*edges, descends)); descending > 0)
        chain.notes << (byIds ? QString("Reversed %1 of odometry, so that the steps follow the rising ids.")
                                    .arg(countOf(descending, "edge"))
                              : QString(
                                    "The ids do not rise along the odometry; the steps follow its edges, from pose %1.")
                                    .arg(edges->front()->from));
    if (copies > 0)
        chain.notes << QString("Left out %1 of odometry.").arg(countOf(copies, "repeated line"));
    if (const std::size_t closures = graph.motions.size() - edges->size() - copies; closures > 0)
        chain.notes << QString("Left out %1 outside the odometry chain.").arg(countOf(closures, "pose-to-pose edge"));
    return chain;
}

Trajectory truthOfGraph(const Graph& graph)
{
    Trajectory truth{.file = graph.file, .isByPoseId = true};
    std::map<Graph::Id, Pose2> poses = graph.poses;
    for (const auto& [id, position] : graph.points)
        truth.landmarks[QString::number(id)] = position;
    if (poses.empty()) {
        const GraphChain chain = odometryChain(graph);
        Pose2 pose = poses[chain.motions.front().from];
        for (const Graph::Motion& motion : chain.motions)
            poses[motion.to] = pose = models::compose(pose, motion.measured.pose).pose;
        for (const Graph::BearingEdge& sighting : graph.sightings)
            if (const auto from = poses.find(sighting.pose); from != poses.end() && sighting.point)
                truth.landmarks.try_emplace(QString::number(sighting.landmark),
                                            from->second.transform(*sighting.point));
        truth.notes << "The true graph has no vertices, so its edges are taken to be free of noise, and chained.";
    }
    for (const auto& [id, pose] : poses)
        truth.samples.push_back({static_cast<double>(id), pose});
    return truth;
}

} // namespace rhoscope
