#pragma once

#include <Eigen/Core>
#include <QString>

#include <vector>

namespace rhoscope {

struct Beacon {
    QString name; ///< unique in its scene; its noise is keyed by this
    Eigen::Vector2d position;

    bool operator==(const Beacon&) const = default;
};

/// Something that blocks the view: a building if it is closed, and otherwise a wall.
struct Obstacle {
    QString name;
    bool closed = false;
    std::vector<Eigen::Vector2d> corners;

    bool operator==(const Obstacle&) const = default;
};

struct Segment {
    Eigen::Vector2d from;
    Eigen::Vector2d to;
};

struct Scene {
    std::vector<Beacon> beacons;
    std::vector<Eigen::Vector2d> waypoints;
    std::vector<Obstacle> obstacles;

    bool operator==(const Scene&) const = default;

    /// Beacons, waypoints and corners.
    std::size_t objectCount() const;

    /// The sides of all obstacles.
    std::vector<Segment> walls() const;

    /// Gives each beacon without a name the next free one of b1, b2 and so on.
    void nameBeacons();
};

} // namespace rhoscope
