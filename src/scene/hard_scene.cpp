#include "hard_scene.h"

#include "editing.h"
#include "path.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "visibility.h"

#include <random>

namespace rhoscope {

namespace {

using models::Pose2;

constexpr double nearestBeacon = 2;
constexpr double farthestBeacon = 5000;

class HardSceneMaker {
public:
    explicit HardSceneMaker(std::uint64_t number) : random_(number) {}

    HardScene make()
    {
        if (chance(0.35))
            layLoop(12, 28);
        else
            layWalk();
        outline_ = Path(scene_.route(2)).outline();

        repeat(1, 4, [this] { addDeadAhead(); });
        repeat(4, 10, [this] { addAround(nearestBeacon, 10); });
        repeat(8, 20, [this] { addAround(10, 100); });
        repeat(0, 6, [this] { addAround(100, farthestBeacon); });
        repeat(0, 8, [this] { addBuilding(); });
        repeat(0, 2, [this] { addWall(); });
        scene_.nameObjects();

        return {scene_,
                {{"sensor.range", oneOf({"40", "100", "5000", "5000"})},
                 {"sensor.sweep-deg", oneOf({"60", "90", "120", "120", "180", "360"})},
                 {"sensor.every", oneOf({"1", "1", "2", "5", "10", "20"})},
                 {"sensor.sigma-deg", oneOf({"0.3", "0.6", "1.15", "1.15", "2", "3"})},
                 {"vehicle.speed-sigma", oneOf({"0.25", "0.5", "0.5", "1"})},
                 {"vehicle.steer-sigma-deg", oneOf({"0.5", "1", "1", "2", "3"})}}};
    }

    HardScene makeLaps()
    {
        layLoop(30, 50);
        outline_ = Path(scene_.route(2)).outline();
        addPlace(scene_.waypoints.front().position);
        repeat(1, 3, [this] { addPlace(outline_[below(outline_.size())]); });
        scene_.nameObjects();

        return {scene_,
                {{"sensor.range", oneOf({"15", "20", "20", "30"})},
                 {"sensor.sweep-deg", oneOf({"120", "120", "180", "360"})},
                 {"sensor.every", oneOf({"1", "1", "2", "5"})},
                 {"sensor.sigma-deg", oneOf({"0.6", "1.15", "1.15", "2"})},
                 {"vehicle.speed-sigma", oneOf({"0.25", "0.5", "0.5", "1"})},
                 {"vehicle.steer-sigma-deg", oneOf({"3", "4", "5", "5"})}}};
    }

private:
    // The distributions of the standard library differ between implementations; its engines do not. Each draw is a
    // statement of its own, since the order of a call's arguments is not defined.
    double between(double low, double high)
    {
        return low + (high - low) * static_cast<double>(random_() >> 11U) * 0x1p-53;
    }
    bool chance(double probability) { return between(0, 1) < probability; }
    std::size_t below(std::size_t count) { return random_() % count; }
    QString oneOf(const QStringList& values) { return values[static_cast<qsizetype>(below(values.size()))]; }

    void repeat(std::size_t least, std::size_t most, const std::function<void()>& action)
    {
        for (std::size_t count = least + below(most - least + 1); count > 0; --count)
            action();
    }

    static Eigen::Vector2d rounded(const Eigen::Vector2d& point) { return roundTo(point, 0.1); }

    void layWalk()
    {
        Pose2 at{{0, 0}, between(-models::pi, models::pi)};
        scene_.waypoints.emplace_back(at.position);
        repeat(3, 5, [&] {
            // A waypoint halfway keeps the leg straight.
            const double length = between(20, 50);
            legs_.push_back({at.ahead(length), at.heading});
            scene_.waypoints.emplace_back(rounded(at.ahead(length / 2)));
            scene_.waypoints.emplace_back(rounded(at.ahead(length)));
            at = {at.ahead(length), at.heading + between(-1.6, 1.6)};
        });
    }

    void layLoop(double leastRadius, double mostRadius)
    {
        const std::size_t corners = 4 + below(3);
        const double radius = between(leastRadius, mostRadius);
        std::vector<Eigen::Vector2d> points;
        for (std::size_t i = 0; i < corners; ++i)
            points.push_back(rounded(radius * between(0.7, 1.3) * models::unitVector(2 * models::pi * i / corners)));
        for (std::size_t i = 0; i < corners; ++i) {
            scene_.waypoints.emplace_back(points[i]);
            legs_.push_back({points[(i + 1) % corners], models::angleOf(points[(i + 1) % corners] - points[i])});
        }
        scene_.laps = 2 + below(2);
    }

    bool isClear(const Segment& segment, double gap) const
    {
        return std::ranges::none_of(outline_, [&](const auto& point) { return distanceTo(segment, point) < gap; });
    }

    Eigen::Vector2d offThePath(double nearest, double farthest)
    {
        const Eigen::Vector2d from = outline_[below(outline_.size())];
        const double distance = nearest * std::pow(farthest / nearest, between(0, 1));
        return from + distance * models::unitVector(between(-models::pi, models::pi));
    }

    void addBeacon(const Eigen::Vector2d& point)
    {
        if (isClear({point, point}, nearestBeacon))
            scene_.beacons.push_back({{}, rounded(point)});
    }

    void addAround(double nearest, double farthest) { addBeacon(offThePath(nearest, farthest)); }

    void addPlace(const Eigen::Vector2d& middle)
    {
        repeat(3, 8, [&] {
            const double distance = between(3, 14);
            addBeacon(middle + distance * models::unitVector(between(-models::pi, models::pi)));
        });
    }

    void addDeadAhead()
    {
        const Pose2& end = legs_[below(legs_.size())];
        addBeacon(end.transform({between(8, 80), between(-1, 1)}));
    }

    void addObstacle(Obstacle obstacle)
    {
        std::ranges::transform(obstacle.corners, obstacle.corners.begin(), rounded);
        if (std::ranges::all_of(sidesOf(obstacle), [this](const Segment& side) { return isClear(side, 1.5); }))
            scene_.obstacles.push_back(std::move(obstacle));
    }

    void addBuilding()
    {
        const Pose2& corner = legs_[below(legs_.size())];
        const Pose2 middle{corner.transform({between(-16, 16), between(-16, 16)}), corner.heading};
        const double x = between(2, 8);
        const double y = between(2, 8);
        addObstacle({{},
                     true,
                     {middle.transform({x, y}), middle.transform({-x, y}), middle.transform({-x, -y}),
                      middle.transform({x, -y})}});
    }

    void addWall()
    {
        const Pose2& end = legs_[below(legs_.size())];
        const double side = chance(0.5) ? 4 : -4;
        addObstacle({{}, false, {end.transform({-5, side}), end.transform({-between(15, 40), side})}});
    }

    std::mt19937_64 random_;
    Scene scene_;
    std::vector<Pose2> legs_; ///< the end of each, and its direction
    std::vector<Eigen::Vector2d> outline_;
};

} // namespace

HardScene hardScene(std::int64_t number)
{
    HardSceneMaker maker(static_cast<std::uint64_t>(number));
    return number < 0 ? maker.makeLaps() : maker.make();
}

} // namespace rhoscope
