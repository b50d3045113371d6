#pragma once

#include "pyramid.h"

#include <functional>
#include <span>

namespace rhoscope::vision {

/// New corners (Shi and Tomasi, 1994) between the points that are `taken`, so that there are up to `total` in all.
/// Each part of the frame gets its share before any gets more. The strongest come first. Those that are not
/// `usable` are passed over, with their surroundings.
std::vector<Point> findCorners(const Pyramid& frame, std::span<const Point> taken, std::size_t total,
                               const std::function<bool(const Point&)>& usable);

} // namespace rhoscope::vision
