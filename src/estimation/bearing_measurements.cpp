#include "rhoscope/estimation/bearing_measurements.h"

#include "rhoscope/models/angle.h"

namespace rhoscope::kit {
namespace {

template <int LandmarkSize>
bool fillRow(const std::optional<models::BearingPrediction<LandmarkSize>>& prediction, const KnownSighting& sighting,
             Derivatives derivatives, MeasurementRow& row)
{
    if (!prediction)
        return false;
    row.residual = models::wrapAngle(sighting.bearing.angle - prediction->bearing);
    row.noise = sighting.bearing.variance;
    row.gradient.indices.resize(3 + LandmarkSize);
    row.gradient.indices << PlanarMap::poseBlock.indices(), sighting.entry->block.indices();
    row.gradient.weights = prediction->gradient;
    if (derivatives == Derivatives::Second)
        row.hessian = prediction->hessian;
    return true;
}

} // namespace

BearingMeasurements::BearingMeasurements(const PlanarMap& map, std::span<const api::Bearing> bearings,
                                         models::BearingModel model)
    : map_(map)
{
    for (const api::Bearing& bearing : bearings)
        if (const MapEntry* entry = map.find(bearing.landmark))
            sightings_.push_back({bearing, entry, model});
}

bool BearingMeasurements::expand(const Eigen::VectorXd& state, Derivatives derivatives,
                                 std::vector<MeasurementRow>& rows) const
{
    const auto pose = models::Pose2::fromVector(state.head<3>());
    const double offset = map_.sensorOffset();
    rows.resize(sightings_.size());
    for (std::size_t i = 0; i < sightings_.size(); ++i) {
        const KnownSighting& sighting = sightings_[i];
        const Index first = sighting.entry->block.offset;
        bool exists = false;
        if (sighting.entry->isAnchored()) {
            const auto landmark = models::AnchoredLandmark::fromVector(state.segment<4>(first));
            exists = fillRow(models::predictBearing(pose, offset, landmark, map_.law(), sighting.model, derivatives),
                             sighting, derivatives, rows[i]);
        } else {
            exists = fillRow(models::predictBearing(pose, offset, state.segment<2>(first), derivatives), sighting,
                             derivatives, rows[i]);
        }
        if (!exists)
            return false;
    }
    return true;
}

} // namespace rhoscope::kit
