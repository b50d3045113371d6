#include "planar_smoother.h"

namespace rhoscope::kit {

namespace {

/// Wide enough to lose next to nothing on Gaussian noise.
constexpr double planarLoss = 5;

} // namespace

PlanarSmoother::PlanarSmoother(const api::Setup& setup)
    : RobustFilter(setup), smoothing_(Parameters(setup), options().prior.mean, planarLoss)
{
}

const api::Estimate& PlanarSmoother::estimate() const
{
    return final_ ? static_cast<const api::Estimate&>(*final_) : map();
}

PlanarGraph PlanarSmoother::makeGraph() const
{
    PlanarGraph graph(smoothing_, map().sensorOffset());
    for (const auto& record : records_)
        graph.addPose(record->pose, record->odometry, record->bearings);
    for (const MapEntry& entry : map().entries()) {
        if (entry.isAnchored()) {
            const models::SpatialLandmark landmark = map().anchored(entry);
            graph.place(entry.id, landmark.coordinate * landmark.anchor + models::rayAt(landmark.azimuth, 0).direction,
                        landmark.coordinate);
        } else {
            graph.place(entry.id, map().pointOrAnchor(entry), 1);
        }
    }
    return graph;
}

void PlanarSmoother::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    RobustFilter::step(step, observer, result);
    api::PoseBelief now;
    map().pose(now);
    records_.push_back(std::make_shared<const FilteredStep>(FilteredStep{
        now.mean, step.odometry ? *step.odometry : api::Odometry(), {step.bearings.begin(), step.bearings.end()}}));
    if (!step.last || result.health == api::Health::NotFinite || smoothing_.answer == SmootherAnswer::Current)
        return;

    PlanarGraph graph = makeGraph();
    solveWithGuesses(graph, observer);
    if (smoothing_.answer == SmootherAnswer::Relinearised)
        reportRelinearised(graph, solveWithoutGuesses(graph, observer), {}, observer);
    final_ = std::make_shared<const PlanarGraph>(std::move(graph));
}

} // namespace rhoscope::kit
