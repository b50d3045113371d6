#pragma once

#include "rhoscope/core/progress.h"
#include "rhoscope/scene/editing.h"
#include "rhoscope/scene/settings.h"

namespace rhoscope {

enum class OddityKind { NoBeacons, NeverSeen, BeaconOnPath, RepeatedWaypoint, ThroughWall, SharpTurn, BlindStretch };

/// Something about a scene that its author may not have meant. None of it stops a run.
struct Oddity {
    OddityKind kind;
    QString text;
    std::optional<Eigen::Vector2d> place;
    Selection items;
    std::optional<std::size_t> step;
};

struct SceneReport {
    double pathLength = 0;
    std::size_t steps = 0;                ///< zero if the path cannot be driven
    std::vector<double> firstSightRanges; ///< rising
    std::vector<Oddity> oddities;

    /// "Path 106 m in 380 steps. First sightings at 18 to 100 m, 53 m on average."
    QString summary() const;
};

SceneReport checkScene(const Scene& scene, const SceneSettings& settings, const Progress& progress = {});

} // namespace rhoscope
