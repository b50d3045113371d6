#pragma once

#include <Eigen/Core>
#include <QString>

#include <vector>

namespace rhoscope {

struct Beacon {
    QString name; ///< unique in its scene
    Eigen::Vector2d position;
    QString firstName; ///< set once it has been renamed, so that it keeps its noise

    double height = 0; ///< which only a camera sees

    Eigen::Vector3d point() const { return {position.x(), position.y(), height}; }
    const QString& noiseName() const { return firstName.isEmpty() ? name : firstName; }
    bool operator==(const Beacon&) const = default;
};

struct Waypoint {
    Waypoint(double x, double y, double z = 0) : position(x, y), height(z) {}
    explicit Waypoint(const Eigen::Vector2d& place, double z = 0) : Waypoint(place.x(), place.y(), z) {}

    Eigen::Vector2d position;
    double height;

    bool operator==(const Waypoint&) const = default;
};

/// Something that blocks the view: a building if it is closed, and otherwise a wall.
struct Obstacle {
    QString name; ///< unique among the walls, or among the buildings
    bool closed = false;
    std::vector<Eigen::Vector2d> corners;

    std::size_t fewestCorners() const { return closed ? 3 : 2; }
    bool encloses(const Eigen::Vector2d& point) const;
    bool operator==(const Obstacle&) const = default;
};

struct Segment {
    Eigen::Vector2d from;
    Eigen::Vector2d to;
};

std::vector<Segment> sidesOf(const Obstacle& obstacle);

struct Scene {
    std::vector<Beacon> beacons;
    std::vector<Waypoint> waypoints;
    std::vector<Obstacle> obstacles;
    std::size_t laps = 0; ///< of a path that returns to its first waypoint; zero for one that does not

    bool operator==(const Scene&) const = default;

    bool isLoop() const { return laps > 0 && waypoints.size() > 2; }

    bool hasHeights() const;
    /// The waypoints in the order driven, lap after lap, up to `mostLaps`.
    std::vector<Waypoint> route(std::size_t mostLaps = -1) const;

    /// The inverse: a path that repeats itself and ends where it began becomes a loop.
    void foldLaps();

    /// The sides of all obstacles.
    std::vector<Segment> walls() const;

    /// Gives each beacon and obstacle without a name the next free one: b1, wall1, building1.
    void nameObjects();

    /// Throws InputError for a scene past the limits, a repeated or empty name, or too few corners.
    void validate() const;
};

} // namespace rhoscope
