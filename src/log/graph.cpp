#include "rhoscope/log/graph.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"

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

/// The edges that join each pose to the one with the next higher id. The others close loops.
Chain chainByIds(const Graph& graph)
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
        const auto [edge, end] = edges.equal_range({from->first, to->first});
        if (edge == end)
            throw InputError({graph.file, to->second},
                             QString("no odometry leads from pose %1 to pose %2; the poses must form one chain")
                                 .arg(from->first)
                                 .arg(to->first));
        if (std::next(edge) != end)
            throw InputError({graph.file, std::next(edge)->second->line},
                             QString("the odometry from pose %1 to pose %2 is on line %3 too; keep one of the two")
                                 .arg(from->first)
                                 .arg(to->first)
                                 .arg(edge->second->line));
        chain.push_back(edge->second);
    }
    return chain;
}

Chain odometryChain(const Graph& graph)
{
    if (graph.motions.empty())
        throw InputError({graph.file}, "there is no odometry; a log needs at least one EDGE_SE2 or ODOMETRY line");
    std::optional<Chain> chain = simpleChain(graph);
    if (!chain)
        chain = chainByIds(graph);
    if (chain->size() >= limits::steps)
        throw InputError({graph.file}, QString("the log has %1, and the limit is %2")
                                           .arg(countOf(chain->size() + 1, "step"), countOf(limits::steps, "step")));
    return *chain;
}

/// By step and then by landmark, so that the order of the file's lines changes nothing.
std::vector<std::pair<std::size_t, const Graph::BearingEdge*>> sightingsByStep(const Graph& graph, const Chain& chain)
{
    std::unordered_map<Graph::Id, std::size_t> stepOf{{chain.front()->from, 0}};
    for (const Graph::Motion* motion : chain)
        stepOf.emplace(motion->to, stepOf.size());

    std::vector<std::pair<std::size_t, const Graph::BearingEdge*>> sightings;
    for (const Graph::BearingEdge& sighting : graph.sightings) {
        const auto step = stepOf.find(sighting.pose);
        if (step == stepOf.end())
            throw InputError({graph.file, sighting.line, 2},
                             QString("the sighting is from pose %1, which no odometry reaches").arg(sighting.pose));
        sightings.emplace_back(step->second, &sighting);
    }
    std::ranges::stable_sort(sightings, {}, [](const auto& s) { return std::pair(s.first, s.second->landmark); });
    return sightings;
}

} // namespace

Recording toRecording(const Graph& graph)
{
    const Chain chain = odometryChain(graph);

    Recording recording{.kind = "a graph log", .poseIds = {chain.front()->from}};
    for (const Graph::Motion* motion : chain)
        recording.poseIds.push_back(motion->to);
    Log& log = std::get<Log>(recording.content);
    log.hasTime = false;
    recording.defaults["sensor.offset"] = exactText(graph.sensorOffset);
    if (const auto first = graph.poses.find(chain.front()->from); first != graph.poses.end())
        log.start = first->second;

    std::map<Graph::Id, LandmarkId> idOf;
    for (const Graph::BearingEdge& sighting : graph.sightings)
        idOf[sighting.landmark] = 0;
    for (auto& [graphId, id] : idOf) {
        id = static_cast<LandmarkId>(log.landmarkNames.size());
        log.landmarkNames << QString::number(graphId);
    }

    const auto sightings = sightingsByStep(graph, chain);
    auto next = sightings.begin();
    for (std::size_t step = 0; step <= chain.size(); ++step) {
        log.addStep(static_cast<double>(step), step == 0 ? api::Odometry() : chain[step - 1]->odometry);
        for (; next != sightings.end() && next->first == step; ++next)
            log.addSighting({idOf[next->second->landmark], next->second->bearing, next->second->variance.value_or(0)});
    }

    if (const std::size_t closures = graph.motions.size() - chain.size(); closures > 0)
        recording.notes
            << QString("Left out %1 outside the odometry chain.").arg(countOf(closures, "pose-to-pose edge"));
    for (const auto& [word, count] : graph.ignoredLines)
        recording.notes << QString("Left out %1 of the kind %2.").arg(countOf(count, "line"), quoted(word));
    return recording;
}

} // namespace rhoscope
