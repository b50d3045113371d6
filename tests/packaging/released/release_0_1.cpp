// Every header that release 0.1 installed, and the names in them that the project itself no longer uses.

#include <rhoscope/api/estimate.h>
#include <rhoscope/api/filter.h>
#include <rhoscope/api/input.h>
#include <rhoscope/api/linearisation.h>
#include <rhoscope/api/observer.h>
#include <rhoscope/api/plugin.h>
#include <rhoscope/estimation/camera_filter.h>
#include <rhoscope/estimation/camera_map.h>
#include <rhoscope/estimation/camera_starts.h>
#include <rhoscope/estimation/consensus.h>
#include <rhoscope/estimation/contract.h>
#include <rhoscope/estimation/dense_filter.h>
#include <rhoscope/estimation/depth_guard.h>
#include <rhoscope/estimation/depth_likelihood.h>
#include <rhoscope/estimation/depth_quadrature.h>
#include <rhoscope/estimation/gaussian_state.h>
#include <rhoscope/estimation/innovation.h>
#include <rhoscope/estimation/kernels.h>
#include <rhoscope/estimation/landmark_map.h>
#include <rhoscope/estimation/measurements.h>
#include <rhoscope/estimation/options.h>
#include <rhoscope/estimation/patch.h>
#include <rhoscope/estimation/planar_filter.h>
#include <rhoscope/estimation/planar_map.h>
#include <rhoscope/estimation/robust_filter.h>
#include <rhoscope/estimation/update_rule.h>
#include <rhoscope/estimation/workspace.h>
#include <rhoscope/models/angle.h>
#include <rhoscope/models/bearing.h>
#include <rhoscope/models/depth_law.h>
#include <rhoscope/models/gaussian.h>
#include <rhoscope/models/landmark.h>
#include <rhoscope/models/lens.h>
#include <rhoscope/models/pixel.h>
#include <rhoscope/models/pose2.h>
#include <rhoscope/models/pose3.h>
#include <rhoscope/models/rigid_fit.h>
#include <rhoscope/models/vehicle.h>

using namespace rhoscope;

namespace {

class Rule final : public kit::UpdateRule {
public:
    std::string_view name() const override { return "rule"; }

    std::optional<double> initialCost(const kit::Innovation& innovation) const override
    {
        return innovation.squaredLength() + innovation.logLikelihood();
    }

    bool apply(kit::GaussianState& state, const kit::Measurements& measurements, kit::Innovation& innovation,
               const kit::IterationCallback& /*onIteration*/) const override
    {
        if (!innovation.compute(state, state.mean(), measurements, kit::Derivatives::First))
            return false;
        kit::Columns columns;
        columns.resize(state.size(), 1);
        columns[0] = innovation.crossCovariance(0) / std::sqrt(innovation.covariance(0, 0));
        state.subtractOuter(columns, 1);
        return kit::findDissenters(innovation, 1).empty();
    }
};

} // namespace

int main()
{
    kit::PlanarMap map({{0, 0}, 0}, 0, std::make_shared<models::InverseDepthLaw>());
    const std::vector<kit::Sighting> sightings{{.id = 0, .measured = {0.3, 0}, .variance = 1e-4}};
    map.add(sightings.front(), {0.1, 0.01});
    kit::Innovation innovation;
    return Rule().apply(map.state(), kit::MapMeasurements(map, sightings), innovation, {}) ? 0 : 1;
}
