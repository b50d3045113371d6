#pragma once

#include "rhoscope/estimation/landmark_map.h"

namespace rhoscope::kit {

/// What the states of a landmark mean. They are in the map's own state, or in another that begins with its vehicle.
class LandmarkMap::Reader {
public:
    explicit Reader(const LandmarkMap& map) : Reader(map, map.state_) {}
    Reader(const LandmarkMap& map, const GaussianState& state) : map_(map), state_(state), dimensions_(map.dimensions_)
    {
    }

    Eigen::Vector3d pointOrAnchor(const MapEntry& entry) const;
    models::SpatialLandmark anchored(const MapEntry& entry) const;
    /// The Jacobian of an anchored landmark's point, by the states that it has here.
    LocalMatrix ownJacobian(const models::LandmarkPoint& point) const;
    Depth depth(const MapEntry& entry) const;
    double parallax(const MapEntry& entry) const;
    double linearityIndex(const MapEntry& entry) const;
    /// All but its place in the state.
    void describe(const MapEntry& entry, api::Landmark& landmark) const;

private:
    const LandmarkMap& map_;
    const GaussianState& state_;
    Index dimensions_;
};

} // namespace rhoscope::kit
