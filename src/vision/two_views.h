#pragma once

#include <Eigen/Core>

#include <span>
#include <vector>

namespace rhoscope::vision {

/// The unit rays to one point from two places.
struct RayPair {
    Eigen::Vector3d before;
    Eigen::Vector3d after;
};

/// Marks the pairs that lie off the epipolar geometry of the rest by more than `tolerance`, an angle, and by much more
/// than the rest do. It marks none where they are too few to tell. A camera that only turns has many such geometries,
/// and any will do.
std::vector<bool> findStrays(std::span<const RayPair> pairs, double tolerance);

} // namespace rhoscope::vision
