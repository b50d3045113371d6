#pragma once

#include "rhoscope/estimation/measurements.h"
#include "rhoscope/estimation/planar_map.h"

namespace rhoscope::kit {

struct KnownSighting {
    api::Bearing bearing;
    const MapEntry* entry;
    models::BearingModel model;
};

/// Bearings of landmarks that are in a map, one row each. Valid until the map's layout changes.
class BearingMeasurements final : public Measurements {
public:
    /// Leaves out the bearings of landmarks that the map does not have.
    BearingMeasurements(const PlanarMap& map, std::span<const api::Bearing> bearings, models::BearingModel model);

    std::vector<KnownSighting>& sightings() { return sightings_; }
    const std::vector<KnownSighting>& sightings() const { return sightings_; }

    bool expand(const Eigen::VectorXd& state, Derivatives derivatives,
                std::vector<MeasurementRow>& rows) const override;

private:
    const PlanarMap& map_;
    std::vector<KnownSighting> sightings_;
};

} // namespace rhoscope::kit
