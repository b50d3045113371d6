#pragma once

#include "rhoscope/core/parameter.h"
#include "scene.h"

#include <cstdint>

namespace rhoscope {

struct HardScene {
    Scene scene;
    Assignments settings;
};

/// A scene that is meant to break a filter, the same for the same number on every machine. It draws on beacons dead
/// ahead, blind corners, long gaps, ranges from 2 m to 5 km, sparse sightings, several laps and high noise. A number
/// under zero gives long laps with much drift, and beacons at only a few places.
HardScene hardScene(std::int64_t number);

} // namespace rhoscope
