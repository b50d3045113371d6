#include "rhoscope/check/subject.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"

namespace rhoscope::check {

namespace {

/// The camera looks to the left of its path, at beacons on a sphere about its start.
Input filmed(Scene scene, const Layout& layout)
{
    for (const double bearing : {0.9, 1.15, 1.4, 1.65})
        for (const double elevation : {-0.35, 0.05, 0.4})
            scene.beacons.push_back(
                {.position = layout.range * std::cos(elevation) * models::unitVector(layout.heading + bearing),
                 .height = layout.range * std::sin(elevation)});
    scene.nameObjects();
    return {.scene = std::make_shared<const Scene>(std::move(scene)),
            .settings = {{"sensor.kind", "camera"},
                         {"vehicle.dt", "0.05"},
                         {"vehicle.speed", exactText(layout.range / 4)},
                         {"camera.yaw-deg", "90"},
                         {"camera.fov-deg", "110"},
                         {"camera.sigma", "0.2"},
                         {"inertial.accelerometer-bias", "0.2"}}};
}

} // namespace

std::optional<Input> makeScene(const QString& logKind, const Layout& layout)
{
    if (logKind != "planar" && logKind != "camera")
        return std::nullopt;

    // In units of the range, and in the frame of the start.
    const auto place = [&](double x, double y) {
        return Pose2{{0, 0}, layout.heading}.transform(layout.range * Eigen::Vector2d(x, y));
    };
    Scene scene;
    for (const Eigen::Vector2d& point :
         {place(0, 0), place(0.3, 0), layout.curved ? place(0.55, 0.15) : place(0.61, 0)})
        scene.waypoints.emplace_back(point);
    if (logKind == "camera")
        return filmed(std::move(scene), layout);
    for (const double bearing : {0.9, 1.3, 1.8, -0.8, -1.4, -1.9})
        scene.beacons.push_back({.position = place(std::cos(bearing), std::sin(bearing))});
    if (layout.beaconBehind)
        scene.beacons.push_back({.position = place(-1, 0)});
    scene.nameObjects();

    // One step gives 0.02 rad of parallax, which is two hundred times the noise of a bearing.
    const double speed = layout.range / 5;
    return Input{.scene = std::make_shared<const Scene>(std::move(scene)),
                 .settings = {{"vehicle.model", "unicycle"},
                              {"vehicle.dt", "0.1"},
                              {"vehicle.speed", exactText(speed)},
                              {"vehicle.speed-sigma", exactText(speed / 500)},
                              {"vehicle.turn-sigma-deg", "0.1"},
                              {"sensor.range", exactText(3 * layout.range)},
                              {"sensor.sweep-deg", "360"},
                              {"sensor.sigma-deg", "0.005"}}};
}

} // namespace rhoscope::check
