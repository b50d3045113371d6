#include "rhoscope/log/graph.h"

#include "graph_chain.h"
#include "graph_noise.h"
#include "repeats.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "sighting_checks.h"

#include <algorithm>
#include <unordered_map>

namespace rhoscope {
namespace {

using SteppedEdges = std::vector<std::pair<std::size_t, const Graph::BearingEdge*>>;

/// By step and then by landmark, so that the order of the file's lines changes nothing.
SteppedEdges sightingsByStep(const Graph& graph, const GraphChain& chain, SightingTally& counts)
{
    std::unordered_map<Graph::Id, std::size_t> stepOf{{chain.motions.front().from, 0}};
    for (const Graph::Motion& motion : chain.motions)
        stepOf.emplace(motion.to, stepOf.size());

    SteppedEdges sightings;
    for (const Graph::BearingEdge& sighting : graph.sightings) {
        const auto step = stepOf.find(sighting.pose);
        if (step == stepOf.end())
            throw InputError({graph.file, sighting.line, 2},
                             QString("the sighting is from pose %1, which no odometry reaches").arg(sighting.pose));
        if (sighting.landmark == -1)
            ++counts.unidentified;
        else
            sightings.emplace_back(step->second, &sighting);
    }
    const auto key = [](const auto& s) {
        return std::tuple(s.first, s.second->landmark, s.second->bearing, s.second->variance.value_or(0));
    };
    std::ranges::sort(sightings, {}, key);
    counts.copies = eraseRepeats(sightings, key);
    counts.kept = sightings.size();
    return sightings;
}

[[noreturn]] void refuseWithoutSightings(const Graph& graph, const SightingTally& counts)
{
    QStringList kinds;
    for (const auto& [word, count] : graph.ignoredLines)
        kinds << quoted(word);
    QString cause = "a log needs lines such as EDGE_BEARING_SE2_XY, EDGE_SE2_XY, LANDMARK, BR or SENSOR";
    if (counts.unidentified > 0)
        cause = "all have the id -1, which means not identified";
    else if (!kinds.isEmpty())
        cause += ", and those of the kind " + listOf(kinds.mid(0, 5), "and") + " give no bearing";
    throw InputError({graph.file}, "there are no usable sightings of landmarks; " + cause);
}

void checkGraphBearings(const Graph& graph, const Log& log, const SteppedEdges& sightings, QStringList& notes)
{
    const auto wide = std::ranges::find_if(
        graph.sightings, [](const auto& sighting) { return std::abs(sighting.bearing) > 4 * models::pi; });
    if (wide == graph.sightings.end())
        return;
    const std::vector<Pose2> poses = deadReckon(log);
    std::vector<HeadedBearing> headed;
    for (const auto& [step, edge] : sightings)
        headed.push_back({edge->landmark, edge->bearing, poses[step].heading});
    if (!areUnwrappedRadians(headed))
        throw InputError({graph.file, wide->line, 4},
                         QString("the bearing is %1, which looks like degrees; it must be in radians")
                             .arg(roundedText(wide->bearing, 6)));
    notes << "The bearings pass a whole turn; they fit the odometry as radians, and were wrapped.";
}

} // namespace

Recording toRecording(const Graph& graph)
{
    const GraphChain chain = odometryChain(graph);
    SightingTally counts;
    const SteppedEdges sightings = sightingsByStep(graph, chain, counts);
    if (sightings.empty())
        refuseWithoutSightings(graph, counts);

    Recording recording{.kind = "a graph log", .poseIds = {chain.motions.front().from}};
    for (const Graph::Motion& motion : chain.motions)
        recording.poseIds.push_back(motion.to);
    Log& log = std::get<Log>(recording.content);
    log.hasTime = false;
    recording.defaults["sensor.offset"] = exactText(graph.sensorOffset);
    if (const auto first = graph.poses.find(recording.poseIds.front()); first != graph.poses.end())
        log.start = first->second;

    std::map<Graph::Id, LandmarkId> idOf;
    for (const auto& [step, sighting] : sightings)
        idOf[sighting->landmark] = 0;
    for (auto& [graphId, id] : idOf) {
        id = static_cast<LandmarkId>(log.landmarkNames.size());
        log.landmarkNames << QString::number(graphId);
    }
    counts.landmarks = idOf.size();

    auto next = sightings.begin();
    for (std::size_t step = 0; step <= chain.motions.size(); ++step) {
        const NoisyMotion motion = step == 0 ? NoisyMotion() : chain.motions[step - 1].measured;
        log.addStep(static_cast<double>(step), makeOdometry(motion.pose, motion.covariance));
        for (; next != sightings.end() && next->first == step; ++next) {
            const Graph::BearingEdge& edge = *next->second;
            const double bearing = std::abs(edge.bearing) > models::pi ? models::wrapAngle(edge.bearing) : edge.bearing;
            log.addSighting({idOf[edge.landmark], bearing, edge.variance.value_or(0)});
        }
    }

    recording.notes << graph.notes << placeholderNotes(log) << chain.notes << counts.notes();
    checkGraphBearings(graph, log, sightings, recording.notes);
    for (const auto& [word, count] : graph.ignoredLines)
        recording.notes << QString("Left out %1 of the kind %2.").arg(countOf(count, "line"), quoted(word));
    return recording;
}

} // namespace rhoscope
