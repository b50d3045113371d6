#include "rhoscope/scene/checks.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/scene/path.h"
#include "rhoscope/scene/simulator.h"
#include "rhoscope/scene/visibility.h"

#include <algorithm>
#include <numeric>

namespace rhoscope {
namespace {

constexpr double sharpestSteering = models::toRadians(40); ///< about the lock of a car
constexpr double sharpestTurnPerStep = models::toRadians(30);
constexpr double onThePath = 0.3; ///< metres
constexpr std::size_t fewestBlindLooks = 10;
constexpr std::size_t mostOfAKind = 20;

class Checker {
public:
    Checker(const Scene& scene, const SceneSettings& settings, const Progress& progress)
        : scene_(scene), settings_(settings), progress_(progress)
    {
    }

    SceneReport check()
    {
        report_.pathLength =
            Path(scene_.route(), settings_.camera ? Path::Heights::Kept : Path::Heights::Ignored).length();
        checkWaypoints();
        checkWalls();
        std::optional<Simulator> simulator;
        try {
            simulator.emplace(scene_, settings_, progress_);
        } catch (const InputError&) {
            return report_; // the run says why there is no drive
        }
        report_.steps = simulator->clean().size();
        if (!settings_.camera)
            checkSteering(*simulator);
        if (scene_.beacons.empty()) {
            add({OddityKind::NoBeacons, "There are no beacons, so the filter has only its odometry."});
        } else {
            checkSightings(simulator->clean());
            checkBlindness(simulator->clean());
        }
        return report_;
    }

private:
    void add(Oddity oddity)
    {
        if (static_cast<std::size_t>(std::ranges::count(report_.oddities, oddity.kind, &Oddity::kind)) < mostOfAKind)
            report_.oddities.push_back(std::move(oddity));
    }

    void checkWaypoints()
    {
        for (std::size_t i = 1; i < scene_.waypoints.size(); ++i)
            if ((scene_.waypoints[i].position - scene_.waypoints[i - 1].position).norm() <= Path::samePoint &&
                (!settings_.camera || scene_.waypoints[i].height == scene_.waypoints[i - 1].height))
                add({OddityKind::RepeatedWaypoint,
                     QString("Waypoint %1 repeats the one before it, and counts once.").arg(i + 1),
                     scene_.waypoints[i].position,
                     {{ItemKind::Waypoint, i}}});
    }

    void checkWalls()
    {
        const std::vector<Eigen::Vector2d> line = Path(scene_.route(2)).outline();
        for (std::size_t i = 0; i < scene_.obstacles.size(); ++i) {
            progress_.report(i, scene_.obstacles.size());
            if (const std::optional<Eigen::Vector2d> place = firstCrossing(line, scene_.obstacles[i]))
                add({OddityKind::ThroughWall, "The path runs through " + scene_.obstacles[i].name + '.', place,
                     wholeObstacle(scene_, i)});
        }
    }

    static std::optional<Eigen::Vector2d> firstCrossing(const std::vector<Eigen::Vector2d>& line,
                                                        const Obstacle& obstacle)
    {
        const std::vector<Segment> sides = sidesOf(obstacle);
        for (std::size_t i = 1; i < line.size(); ++i)
            for (const Segment& side : sides)
                if (const double share = rayHit(line[i - 1], line[i] - line[i - 1], side).value_or(2); share <= 1)
                    return line[i - 1] + share * (line[i] - line[i - 1]);
        return !line.empty() && obstacle.encloses(line.front()) ? std::optional(line.front()) : std::nullopt;
    }

    /// Calls `found` with the first and last step of each stretch over which `holds` does.
    template <typename Holds, typename Found>
    void forEachStretch(const Holds& holds, const Found& found) const
    {
        for (std::size_t first = 0; first < report_.steps; ++first) {
            if (!holds(first))
                continue;
            std::size_t last = first;
            while (last + 1 < report_.steps && holds(last + 1))
                ++last;
            found(first, last);
            first = last;
        }
    }

    void checkSteering(const Simulator& simulator)
    {
        const bool bicycle = settings_.vehicle.model == VehicleModel::Bicycle;
        const auto turn = [&](std::size_t step) {
            return std::abs(simulator.controls()[step].turning) * (bicycle ? 1 : settings_.vehicle.dt);
        };
        const double limit = bicycle ? sharpestSteering : sharpestTurnPerStep;
        forEachStretch(
            [&](std::size_t step) { return turn(step) > limit; },
            [&](std::size_t first, std::size_t last) {
                std::size_t worst = first;
                for (std::size_t step = first; step <= last; ++step)
                    worst = turn(step) > turn(worst) ? step : worst;
                add({OddityKind::SharpTurn,
                     QString("The turn at step %1 is too sharp: it takes %2 %3, and %4 is plenty.")
                         .arg(QString::number(worst), withUnit(models::toDegrees(turn(worst)), "°", 2),
                              bicycle ? "of steering" : "in one step", withUnit(models::toDegrees(limit), "°")),
                     simulator.clean().truth.pose(worst)->position,
                     {},
                     worst});
            });
    }

    void checkSightings(const Log& log)
    {
        std::vector<double> nearest(scene_.beacons.size(), -1);
        for (std::size_t step = 0; step < log.size(); ++step) {
            const Eigen::Vector2d sensor = log.truth.pose(step)->ahead(log.sensorOffset);
            const Eigen::Vector2d next =
                log.truth.pose(std::min(step + settings_.sensor.every, log.size() - 1))->ahead(log.sensorOffset);
            for (const LandmarkId id : log.sighted(step)) {
                const Eigen::Vector2d& position = scene_.beacons[id].position;
                double& least = nearest[id];
                if (least < 0)
                    least = report_.firstSightRanges.emplace_back((position - sensor).norm());
                least = std::min(least, distanceTo({sensor, next}, position));
            }
        }
        std::ranges::sort(report_.firstSightRanges);

        Selection unseen;
        for (std::size_t i = 0; i < nearest.size(); ++i) {
            if (nearest[i] < 0)
                unseen.insert({ItemKind::Beacon, i});
            else if (nearest[i] < onThePath && !settings_.camera)
                add({OddityKind::BeaconOnPath,
                     scene_.beacons[i].name + " stands on the path, where its bearing has no meaning.",
                     scene_.beacons[i].position,
                     {{ItemKind::Beacon, i}}});
        }
        if (unseen.size() > 3) {
            add({OddityKind::NeverSeen, countOf(unseen.size(), "beacon") + " are never seen.", {}, unseen});
            return;
        }
        for (const Item& item : unseen)
            add({OddityKind::NeverSeen,
                 scene_.beacons[item.index].name + " is never seen.",
                 scene_.beacons[item.index].position,
                 {item}});
    }

    void checkBlindness(const Log& log)
    {
        const std::size_t every = settings_.sensor.every;
        forEachStretch([&](std::size_t step) { return log.sighted(step - step % every).empty(); },
                       [&](std::size_t first, std::size_t last) {
                           if (last - first + 1 < fewestBlindLooks * every)
                               return;
                           const double length = static_cast<double>(last - first) * settings_.vehicle.stride();
                           add({OddityKind::BlindStretch,
                                QString("Nothing is in view for %1, from step %2 to %3.")
                                    .arg(withUnit(length, "m"))
                                    .arg(first)
                                    .arg(last),
                                log.truth.pose((first + last) / 2)->position,
                                {},
                                first});
                       });
    }

    const Scene& scene_;
    const SceneSettings& settings_;
    const Progress& progress_;
    SceneReport report_;
};

} // namespace

QString SceneReport::summary() const
{
    if (steps == 0)
        return pathLength > 0 ? "Path " + withUnit(pathLength, "m") + '.' : QString("No path yet.");
    QString text = QString("Path %1 in %2.").arg(withUnit(pathLength, "m"), countOf(steps, "step"));
    const std::vector<double>& ranges = firstSightRanges;
    if (ranges.size() == 1)
        text += " First sighting at " + withUnit(ranges.front(), "m", 2) + '.';
    if (ranges.size() > 1) {
        const double mean = std::accumulate(ranges.begin(), ranges.end(), 0.0) / static_cast<double>(ranges.size());
        text += QString(" First sightings at %1 to %2, mean %3.")
                    .arg(roundedText(ranges.front(), 2), withUnit(ranges.back(), "m", 2), withUnit(mean, "m", 2));
    }
    return text;
}

SceneReport checkScene(const Scene& scene, const SceneSettings& settings, const Progress& progress)
{
    return Checker(scene, settings, progress).check();
}

} // namespace rhoscope
