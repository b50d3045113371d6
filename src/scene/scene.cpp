#include "rhoscope/scene/scene.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"

#include <QSet>

#include <algorithm>

namespace rhoscope {
namespace {

void checkName(QSet<QString>& taken, const QString& name, const QString& kind)
{
    if (name.isEmpty())
        throw InputError("a " + kind + " needs a name");
    if (taken.contains(name))
        throw InputError(QString("another %1 is called %2 already").arg(kind, quoted(name)));
    taken.insert(name);
}

void checkPoint(const Eigen::Vector2d& point)
{
    if (!(point.array().abs() <= limits::coordinate).all())
        throw InputError(QString("a point is at (%1, %2), but coordinates must be within %3 m of zero")
                             .arg(roundedText(point.x()), roundedText(point.y()), exactText(limits::coordinate)));
}

void checkHeight(double height)
{
    if (!(std::abs(height) <= limits::coordinate))
        throw InputError(QString("a height is %1, but must be within %2 m of zero")
                             .arg(roundedText(height), exactText(limits::coordinate)));
}

void giveName(QString& name, const QString& stem, int& number, const QSet<QString>& taken)
{
    while (name.isEmpty())
        if (const QString next = stem + QString::number(++number); !taken.contains(next))
            name = next;
}

} // namespace

bool Obstacle::encloses(const Eigen::Vector2d& point) const
{
    bool inside = false;
    for (std::size_t i = 0; closed && i < corners.size(); ++i) {
        const Eigen::Vector2d& a = corners[i];
        const Eigen::Vector2d& b = corners[(i + 1) % corners.size()];
        if ((a.y() > point.y()) != (b.y() > point.y()) &&
            point.x() < a.x() + (b.x() - a.x()) * (point.y() - a.y()) / (b.y() - a.y()))
            inside = !inside;
    }
    return inside;
}

std::vector<Segment> sidesOf(const Obstacle& obstacle)
{
    const auto& corners = obstacle.corners;
    std::vector<Segment> sides;
    for (std::size_t i = 1; i < corners.size(); ++i)
        sides.push_back({corners[i - 1], corners[i]});
    if (obstacle.closed && corners.size() > 2)
        sides.push_back({corners.back(), corners.front()});
    return sides;
}

bool Scene::hasHeights() const
{
    return std::ranges::any_of(beacons, &Beacon::height) || std::ranges::any_of(waypoints, &Waypoint::height);
}

std::vector<Waypoint> Scene::route(std::size_t mostLaps) const
{
    if (!isLoop())
        return waypoints;
    std::vector<Waypoint> points;
    for (std::size_t lap = 0; lap < std::min(laps, mostLaps); ++lap)
        points.insert(points.end(), waypoints.begin(), waypoints.end());
    points.push_back(waypoints.front());
    return points;
}

void Scene::foldLaps()
{
    for (std::size_t period = 3; laps == 0 && period < waypoints.size(); ++period) {
        if ((waypoints.size() - 1) % period == 0 &&
            std::equal(waypoints.begin() + static_cast<std::ptrdiff_t>(period), waypoints.end(), waypoints.begin())) {
            laps = (waypoints.size() - 1) / period;
            waypoints.erase(waypoints.begin() + static_cast<std::ptrdiff_t>(period), waypoints.end());
        }
    }
}

std::vector<Segment> Scene::walls() const
{
    std::vector<Segment> result;
    for (const Obstacle& obstacle : obstacles)
        std::ranges::copy(sidesOf(obstacle), std::back_inserter(result));
    return result;
}

void Scene::nameObjects()
{
    QSet<QString> taken;
    for (const Beacon& beacon : beacons)
        taken << beacon.name << beacon.firstName;
    int number = 0;
    for (Beacon& beacon : beacons)
        giveName(beacon.name, "b", number, taken);

    taken.clear();
    for (const Obstacle& obstacle : obstacles)
        taken << obstacle.name;
    int wallNumber = 0;
    int buildingNumber = 0;
    for (Obstacle& obstacle : obstacles)
        giveName(obstacle.name, obstacle.closed ? "building" : "wall", obstacle.closed ? buildingNumber : wallNumber,
                 taken);
}

void Scene::validate() const
{
    // As many as its table has rows.
    std::size_t count =
        beacons.size() + (isLoop() ? std::min(laps, limits::sceneObjects) * waypoints.size() + 1 : waypoints.size());
    for (const Obstacle& obstacle : obstacles)
        count += obstacle.corners.size();
    if (count > limits::sceneObjects)
        throw InputError(QString("a scene can have at most %1, counting each corner, and each waypoint of each lap")
                             .arg(countOf(limits::sceneObjects, "object")));

    QSet<QString> beaconNames;
    for (const Beacon& beacon : beacons) {
        checkName(beaconNames, beacon.name, "beacon");
        checkPoint(beacon.position);
        checkHeight(beacon.height);
    }
    for (const Waypoint& waypoint : waypoints) {
        checkPoint(waypoint.position);
        checkHeight(waypoint.height);
    }
    QSet<QString> wallNames;
    QSet<QString> buildingNames;
    for (const Obstacle& obstacle : obstacles) {
        const QString kind = obstacle.closed ? "building" : "wall";
        checkName(obstacle.closed ? buildingNames : wallNames, obstacle.name, kind);
        std::ranges::for_each(obstacle.corners, checkPoint);
        if (obstacle.corners.size() < obstacle.fewestCorners())
            throw InputError(QString("a %1 needs at least %2, and %3 has %4")
                                 .arg(kind, countOf(obstacle.fewestCorners(), "corner"), quoted(obstacle.name),
                                      QString::number(obstacle.corners.size())));
    }
}

} // namespace rhoscope
