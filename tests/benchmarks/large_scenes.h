#pragma once

#include "rhoscope/input/input.h"
#include "rhoscope/models/angle.h"

#include <cmath>

namespace rhoscope::bench {

/// A winding road with a beacon every 4 m, of which about ten are in view.
inline Input road(int metres)
{
    const auto middleAt = [](double x) { return Eigen::Vector2d(x, 15 * std::sin(x / 60)); };
    Scene scene;
    for (int x = 0; x <= metres; x += 20)
        scene.waypoints.emplace_back(middleAt(x));
    for (int i = 1; 4 * i <= metres; ++i) {
        const double aside = (i % 2 == 0 ? 1 : -1) * (7 + 3 * std::sin(i));
        scene.beacons.push_back({{}, middleAt(4 * i) + Eigen::Vector2d(0, aside)});
    }
    scene.nameObjects();
    return {.scene = std::make_shared<const Scene>(scene), .settings = {{"sensor.range", "40"}, {"sensor.every", "5"}}};
}

/// A drive of a few steps, with all of the beacons in view.
inline Input crowd(int beacons)
{
    Scene scene;
    scene.waypoints = {{0, 0}, {6, 0}};
    for (int i = 0; i < beacons; ++i)
        scene.beacons.push_back({{}, (20 + 60.0 * i / beacons) * models::unitVector(2.4 * i)});
    scene.nameObjects();
    return {.scene = std::make_shared<const Scene>(scene),
            .settings = {{"sensor.sweep-deg", "360"}, {"sensor.every", "5"}}};
}

} // namespace rhoscope::bench
