#include "rhoscope/scene/editing.h"

#include "rhoscope/models/angle.h"

#include <QSet>

#include <algorithm>
#include <random>

namespace rhoscope {
namespace {

template <typename AnyScene>
auto& pointOf(AnyScene& scene, const Item& item)
{
    if (item.kind == ItemKind::Beacon)
        return scene.beacons[item.index].position;
    return item.kind == ItemKind::Waypoint ? scene.waypoints[item.index].position
                                           : scene.obstacles[item.index].corners[item.corner];
}

/// The items for which `keep` holds, as a scene.
template <typename Keep>
Scene filtered(const Scene& scene, const Keep& keep)
{
    Scene result{.laps = scene.laps};
    for (std::size_t i = 0; i < scene.beacons.size(); ++i)
        if (keep({ItemKind::Beacon, i}))
            result.beacons.push_back(scene.beacons[i]);
    for (std::size_t i = 0; i < scene.waypoints.size(); ++i)
        if (keep({ItemKind::Waypoint, i}))
            result.waypoints.push_back(scene.waypoints[i]);
    if (!result.isLoop())
        result.laps = 0;

    for (std::size_t i = 0; i < scene.obstacles.size(); ++i) {
        Obstacle rest{scene.obstacles[i].name, scene.obstacles[i].closed};
        for (std::size_t corner = 0; corner < scene.obstacles[i].corners.size(); ++corner)
            if (keep({ItemKind::Corner, i, corner}))
                rest.corners.push_back(scene.obstacles[i].corners[corner]);
        if (rest.closed && rest.corners.size() == 2)
            rest = {{}, false, rest.corners};
        if (rest.corners.size() >= 2)
            result.obstacles.push_back(std::move(rest));
    }
    result.nameObjects();
    return result;
}

} // namespace

bool exists(const Scene& scene, const Item& item)
{
    if (item.kind == ItemKind::Corner)
        return item.index < scene.obstacles.size() && item.corner < scene.obstacles[item.index].corners.size();
    return item.corner == 0 &&
           item.index < (item.kind == ItemKind::Waypoint ? scene.waypoints.size() : scene.beacons.size());
}

const Eigen::Vector2d& positionOf(const Scene& scene, const Item& item)
{
    return pointOf(scene, item);
}

Selection allItems(const Scene& scene)
{
    Selection all = wholePath(scene);
    for (std::size_t i = 0; i < scene.beacons.size(); ++i)
        all.insert({ItemKind::Beacon, i});
    for (std::size_t i = 0; i < scene.obstacles.size(); ++i)
        all.merge(wholeObstacle(scene, i));
    return all;
}

Selection wholePath(const Scene& scene)
{
    Selection path;
    for (std::size_t i = 0; i < scene.waypoints.size(); ++i)
        path.insert({ItemKind::Waypoint, i});
    return path;
}

Selection wholeObstacle(const Scene& scene, std::size_t index)
{
    Selection corners;
    for (std::size_t corner = 0; corner < scene.obstacles[index].corners.size(); ++corner)
        corners.insert({ItemKind::Corner, index, corner});
    return corners;
}

Eigen::Vector2d centreOf(const Scene& scene, const Selection& selection)
{
    Eigen::Vector2d low = positionOf(scene, *selection.begin());
    Eigen::Vector2d high = low;
    for (const Item& item : selection) {
        low = low.cwiseMin(positionOf(scene, item));
        high = high.cwiseMax(positionOf(scene, item));
    }
    return (low + high) / 2;
}

void Draft::move(const Eigen::Vector2d& shift)
{
    // To a nanometre, so that 0.1 + 0.2 is shown and saved as 0.3.
    for (const Item& item : selection)
        for (const int axis : {0, 1})
            if (shift[axis] != 0)
                pointOf(scene, item)[axis] = roundTo(pointOf(scene, item) + shift, 1e-9)[axis];
}

void Draft::moveTo(const Item& item, const Eigen::Vector2d& target)
{
    move(target - positionOf(scene, item));
    pointOf(scene, item) = target;
}

void Draft::rotate(const Eigen::Vector2d& centre, double angle)
{
    for (const Item& item : selection)
        if (angle != 0)
            pointOf(scene, item) = roundTo(centre + models::rotation(angle) * (pointOf(scene, item) - centre), 1e-6);
}

void Draft::erase()
{
    scene = filtered(scene, [&](const Item& item) { return !selection.contains(item); });
    selection.clear();
}

Scene Draft::extract() const
{
    Scene fragment = filtered(scene, [&](const Item& item) { return selection.contains(item); });
    if (fragment.waypoints.size() < scene.waypoints.size())
        fragment.laps = 0;
    return fragment;
}

void Draft::insert(Scene fragment)
{
    selection.clear();
    QSet<QString> taken;
    for (const Beacon& beacon : scene.beacons)
        taken << beacon.name << beacon.firstName;
    for (const Beacon& beacon : fragment.beacons) {
        selection.insert({ItemKind::Beacon, scene.beacons.size()});
        scene.beacons.push_back(
            {taken.contains(beacon.name) ? QString() : beacon.name, beacon.position, {}, beacon.height});
    }

    if (scene.waypoints.empty())
        scene.laps = fragment.laps;
    for (const Waypoint& waypoint : fragment.waypoints) {
        selection.insert({ItemKind::Waypoint, scene.waypoints.size()});
        scene.waypoints.push_back(waypoint);
    }

    taken.clear();
    for (const Obstacle& obstacle : scene.obstacles)
        taken << obstacle.name;
    for (Obstacle& obstacle : fragment.obstacles) {
        if (taken.contains(obstacle.name))
            obstacle.name.clear();
        scene.obstacles.push_back(std::move(obstacle));
        selection.merge(wholeObstacle(scene, scene.obstacles.size() - 1));
    }
    scene.nameObjects();
}

void Draft::insertWaypoint(std::size_t before, const Eigen::Vector2d& position)
{
    const std::vector<Waypoint>& old = scene.waypoints;
    const double height =
        old.empty()
            ? 0
            : (old[std::max<std::size_t>(before, 1) - 1].height + old[std::min(before, old.size() - 1)].height) / 2;
    scene.waypoints.emplace(old.begin() + static_cast<std::ptrdiff_t>(before), position, height);
    selection = {{ItemKind::Waypoint, before}};
}

void Draft::insertCorner(std::size_t obstacle, std::size_t before, const Eigen::Vector2d& position)
{
    auto& corners = scene.obstacles[obstacle].corners;
    corners.insert(corners.begin() + static_cast<std::ptrdiff_t>(before), position);
    selection = {{ItemKind::Corner, obstacle, before}};
}

void Draft::scatter(const Eigen::Vector2d& corner, const Eigen::Vector2d& opposite, std::size_t count,
                    std::uint64_t seed, double resolution)
{
    constexpr std::size_t triesPerBeacon = 20;
    std::mt19937_64 random(seed);
    const auto share = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
    Scene fragment;
    for (std::size_t tries = 0; tries < triesPerBeacon * count && fragment.beacons.size() < count; ++tries) {
        const Eigen::Vector2d shares{share(), share()};
        const Eigen::Vector2d point = roundTo(corner + shares.cwiseProduct(opposite - corner), resolution);
        if (std::ranges::none_of(scene.obstacles, [&](const Obstacle& obstacle) { return obstacle.encloses(point); }))
            fragment.beacons.push_back({{}, point});
    }
    insert(std::move(fragment));
}

void Draft::setHeight(double height)
{
    for (const Item& item : selection)
        if (item.kind != ItemKind::Corner)
            (item.kind == ItemKind::Beacon ? scene.beacons[item.index].height : scene.waypoints[item.index].height) =
                height;
}

void Draft::scatterHeights(double highest, std::uint64_t seed)
{
    std::mt19937_64 random(~seed);
    for (const Item& item : selection)
        if (item.kind == ItemKind::Beacon)
            scene.beacons[item.index].height = std::round(highest * static_cast<double>(random() % 1001) / 10) / 100;
}

void Draft::rename(const QString& name)
{
    const Item& item = *selection.begin();
    if (item.kind == ItemKind::Corner) {
        scene.obstacles[item.index].name = name;
    } else if (item.kind == ItemKind::Beacon) {
        Beacon& beacon = scene.beacons[item.index];
        beacon.firstName = beacon.noiseName() == name ? QString() : beacon.noiseName();
        beacon.name = name;
    }
}

Eigen::Vector2d roundTo(const Eigen::Vector2d& point, double resolution)
{
    // Adding zero turns -0 into 0.
    if (resolution >= 1)
        return (point / resolution).array().round() * resolution + 0.0;
    const double perMetre = std::round(1 / resolution);
    return (point * perMetre).array().round() / perMetre + 0.0;
}

} // namespace rhoscope
