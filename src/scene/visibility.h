#pragma once

#include "rhoscope/models/pose2.h"
#include "rhoscope/scene/scene.h"
#include "rhoscope/scene/settings.h"

#include <optional>

namespace rhoscope {

/// Where the ray from `origin` along `direction` meets the wall, in lengths of `direction`, if it does.
std::optional<double> rayHit(const Eigen::Vector2d& origin, const Eigen::Vector2d& direction, const Segment& wall);

Eigen::Vector2d nearestOn(const Segment& segment, const Eigen::Vector2d& point);
double distanceTo(const Segment& segment, const Eigen::Vector2d& point);

/// What a sensor sees as it moves through a scene, which must outlive this.
class Visibility {
public:
    Visibility(const Scene& scene, const SensorSettings& sensor);

    /// The beacons in range, within the sweep and behind no wall, by rising index. One that stands on a wall is seen.
    std::vector<std::size_t> beaconsSeenFrom(const models::Pose2& vehicle);

    /// The outline of the ground that the sensor sees, as a fan of points about it.
    std::vector<Eigen::Vector2d> outlineFrom(const models::Pose2& vehicle);

private:
    void gatherNear(const Eigen::Vector2d& position);

    const Scene& scene_;
    SensorSettings sensor_;
    std::vector<Segment> walls_;

    // What can be in range from anywhere near `centre_`, so that a step does not search the whole scene.
    std::optional<Eigen::Vector2d> centre_;
    std::vector<std::size_t> nearBeacons_;
    std::vector<Segment> nearWalls_;
};

} // namespace rhoscope
