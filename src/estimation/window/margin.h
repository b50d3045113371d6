#pragma once

#include "window.h"

namespace rhoscope::kit {

/// How the window's variables move when the whole is shifted, turned and scaled about its oldest frame: seven columns,
/// along which no sighting changes.
Eigen::MatrixXd freedomsOf(const Window& window);

/// Takes the oldest frame out of the window, into its prior. A landmark that this frame sees stays, and gets a slot, if
/// it is still tracked and there is room. Any other goes with all its sightings, as does one with a slot whose track
/// has ended. Gives those that went.
std::vector<WindowLandmark> marginaliseOldest(Window& window, Eigen::Index mostSlots);

} // namespace rhoscope::kit
