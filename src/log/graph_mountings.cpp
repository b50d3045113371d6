#include "graph_mountings.h"

#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"

namespace rhoscope {

void applyMountings(const GraphMountings& mountings, Graph& graph)
{
    const auto find = [&](Graph::Id id, bool isVertex, std::size_t line) {
        const std::map<Graph::Id, Pose2>& declared = isVertex ? graph.poses : mountings.parameters;
        if (const auto found = declared.find(id); found != declared.end())
            return found->second;
        throw InputError({graph.file, line}, QString("no %1 line declares the sensor's offset %2")
                                                 .arg(isVertex ? "VERTEX_SE2" : "PARAMS_SE2OFFSET")
                                                 .arg(id));
    };
    for (const auto& [index, from, to] : mountings.motions) {
        Graph::Motion& motion = graph.motions[index];
        motion.measured = NoisyMotion{find(from, false, motion.line)}
                              .then(motion.measured)
                              .then({inverseOf(find(to, false, motion.line))});
    }
    if (mountings.sightings.empty())
        return;

    // A log has one sensor, on the vehicle's axis. Any other needs the range, to give a bearing from the pose.
    std::vector<Pose2> sensors;
    sensors.reserve(mountings.sightings.size());
    for (const auto& [index, mounting, isVertex] : mountings.sightings)
        sensors.push_back(find(mounting, isVertex, graph.sightings[index].line));
    const Eigen::Vector2d ahead(sensors.size() == graph.sightings.size() ? sensors.front().position.x() : 0, 0);
    const bool isOnAxis = std::abs(ahead.x()) <= 100 &&
                          std::ranges::all_of(sensors, [&](const Pose2& sensor) { return sensor.position == ahead; });
    graph.sensorOffset = isOnAxis ? ahead.x() : 0;
    for (std::size_t i = 0; i < sensors.size(); ++i) {
        Graph::BearingEdge& sighting = graph.sightings[mountings.sightings[i].index];
        const Eigen::Vector2d point = sensors[i].transform(sighting.point.value_or(Eigen::Vector2d::Zero()));
        sighting.point = point;
        sighting.bearing = models::angleOf(point - Eigen::Vector2d(graph.sensorOffset, 0));
    }
    if (!isOnAxis)
        graph.notes << "The sensors do not stand at one place on the vehicle's axis, so their points were moved to the "
                       "pose, and the bearings depend on the ranges.";
}

} // namespace rhoscope
