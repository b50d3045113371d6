#pragma once

#include "noisy_motion.h"
#include "recording.h"
#include "rhoscope/core/error.h"
#include "rhoscope/log/log.h"

#include <map>

namespace rhoscope {

/// A pose graph as its file states it, in the file's own ids and order.
struct Graph {
    using Id = std::int64_t;

    struct Motion {
        Id from;
        Id to;
        NoisyMotion measured;
        std::size_t line;
    };

    struct BearingEdge {
        Id pose;
        Id landmark;
        double bearing;
        std::optional<double> variance; ///< a point sighting has none for its bearing
        std::size_t line;
        std::optional<Eigen::Vector2d> point; ///< in the frame of the pose, if the line has a range
    };

    QString file;
    std::map<Id, Pose2> poses;
    std::map<Id, Eigen::Vector2d> points;
    std::vector<Motion> motions;
    std::vector<BearingEdge> sightings;
    double sensorOffset = 0;
    std::map<QString, std::size_t> ignoredLines; ///< by their first word
    QStringList notes;                           ///< how its lines were read
};

/// Makes a step of each pose of the odometry chain. Throws InputError if there is no single chain, or no sighting.
Recording toRecording(const Graph& graph);

} // namespace rhoscope
