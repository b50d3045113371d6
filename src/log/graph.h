#pragma once

#include "recording.h"
#include "rhoscope/log/log.h"

#include <map>

namespace rhoscope {

/// A pose graph as its file states it, in the file's own ids and order.
struct Graph {
    using Id = std::int64_t;

    struct Motion {
        Id from;
        Id to;
        api::Odometry odometry;
        std::size_t line;
    };

    struct BearingEdge {
        Id pose;
        Id landmark;
        double bearing;
        std::optional<double> variance; ///< a point sighting has none for its bearing
        std::size_t line;
    };

    QString file;
    std::map<Id, Pose2> poses;
    std::map<Id, Eigen::Vector2d> points;
    std::vector<Motion> motions;
    std::vector<BearingEdge> sightings;
    double sensorOffset = 0;
    std::map<QString, std::size_t> ignoredLines; ///< by their first word
};

/// Makes a step of each pose of the odometry chain. Throws InputError if there is no single chain.
Recording toRecording(const Graph& graph);

} // namespace rhoscope
