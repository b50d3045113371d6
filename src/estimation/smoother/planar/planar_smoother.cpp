#include "planar_smoother.h"

#include "rhoscope/estimation/explainer.h"

namespace rhoscope::kit {

namespace {

/// Wide enough to lose next to nothing on Gaussian noise.
constexpr double planarLoss = 5;

constexpr std::string_view planarCauses = "bearings or turns that run the wrong way round, a sensor that is turned or "
                                          "offset, clocks that differ, or noise stated too small";

/// A filter's belief, with a sentence against it.
class DoubtedEstimate final : public api::Estimate {
public:
    DoubtedEstimate(std::unique_ptr<DenseFilter> filter, std::string sentence)
        : filter_(std::move(filter)), sentence_(std::move(sentence))
    {
    }

    void pose(api::PoseBelief& pose) const override { filter_->estimate().pose(pose); }
    std::size_t landmarkCount() const override { return filter_->estimate().landmarkCount(); }
    void landmark(std::size_t index, api::Landmark& landmark) const override
    {
        filter_->estimate().landmark(index, landmark);
    }
    std::size_t stateSize() const override { return filter_->estimate().stateSize(); }
    bool covarianceRow(std::size_t row, std::span<double> values) const override
    {
        return filter_->estimate().covarianceRow(row, values);
    }
    std::string_view undetermined() const override { return sentence_; }

private:
    std::unique_ptr<DenseFilter> filter_;
    std::string sentence_;
};

} // namespace

PlanarSmoother::PlanarSmoother(const api::Setup& setup)
    : RobustFilter(setup), smoothing_(Parameters(setup), options().prior.mean, planarLoss)
{
}

const api::Estimate& PlanarSmoother::estimate() const
{
    return final_ ? *final_ : map();
}

void* PlanarSmoother::extension(std::string_view wanted)
{
    return wanted == api::Misfits::interfaceId ? static_cast<api::Misfits*>(&misfits_)
                                               : RobustFilter::extension(wanted);
}

PlanarGraph PlanarSmoother::makeGraph() const
{
    PlanarGraph graph(smoothing_, map().sensorOffset());
    for (const auto& record : records_)
        graph.addPose(record->pose, record->odometry, record->bearings);
    for (std::size_t index = 0; index < map().landmarkCount(); ++index) {
        api::Landmark landmark;
        map().landmark(index, landmark);
        if (landmark.form == api::LandmarkForm::Anchored)
            graph.place(landmark.id,
                        landmark.depth * Eigen::Vector3d(landmark.anchor.data()) +
                            models::rayAt(landmark.azimuth, 0).direction,
                        landmark.depth);
        else
            graph.place(landmark.id, Eigen::Vector3d(landmark.position.data()), 1);
    }
    return graph;
}

void PlanarSmoother::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    const EarlyEnd end([stop = step.stop] { return stop && stop->isRequested(); });
    RobustFilter::step(step, observer, result);
    api::PoseBelief now;
    map().pose(now);
    records_.push_back(std::make_shared<const FilteredStep>(FilteredStep{
        now.mean, step.odometry ? *step.odometry : api::Odometry(), {step.bearings.begin(), step.bearings.end()}}));
    if (step.last && result.health != api::Health::NotFinite)
        finish(Explainer(observer).observer());
}

void PlanarSmoother::finish(api::Observer* observer)
{
    // The current answer solves nothing as a whole, so it is judged by the solution that has the same rows.
    const bool isCurrent = smoothing_.answer == SmootherAnswer::Current;
    const bool isRelinearised = smoothing_.answer == SmootherAnswer::Relinearised;
    PlanarGraph graph = makeGraph();
    solveWithGuesses(graph, isCurrent ? nullptr : observer);
    const double cost = isRelinearised ? solveWithoutGuesses(graph, observer) : api::none;

    misfits_ = PlanarGraph(graph).refittedMisfits();
    const std::string warning = misfits_.contradicts() ? misfits_.sentence(planarCauses) : "";
    graph.setUndetermined(warning);
    if (isRelinearised)
        reportRelinearised(graph, cost, {}, warning, observer);
    if (!isCurrent)
        final_ = std::make_shared<const PlanarGraph>(std::move(graph));
    else if (!warning.empty())
        final_ = std::make_shared<const DoubtedEstimate>(copy(), warning);
    if (observer && !isRelinearised && !warning.empty())
        observer->stage({.label = "Final", .note = warning}, *final_);
}

} // namespace rhoscope::kit
