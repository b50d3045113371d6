#include "trace.h"

#include "rhoscope/api/misfit.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/landmark.h"

#include <algorithm>

namespace rhoscope {
namespace {

/// Asking for the map costs more than a step, so it is done only so often.
constexpr std::size_t mapSamples = 40;
constexpr std::size_t mostMisfits = 100;

MappedLandmark mapped(const api::Landmark& landmark)
{
    const auto& covariance = landmark.positionCovariance;
    return {.id = landmark.id,
            .anchored = landmark.form == api::LandmarkForm::Anchored,
            .scale = landmark.depthCoordinate,
            .anchorStep = landmark.anchorStep,
            .depth = {landmark.depth, landmark.depthVariance()},
            .anchor = Eigen::Vector3d(landmark.anchor.data()),
            .ray = models::rayAt(landmark.azimuth, landmark.elevation).direction,
            .position = Eigen::Vector3d(landmark.position.data()),
            .positionVariance = covariance[0] + covariance[4] + covariance[8]};
}

} // namespace

std::vector<models::Pose3> Trace::currentPoses() const
{
    std::vector<models::Pose3> poses;
    poses.reserve(steps.size());
    for (std::size_t step = 0; step < steps.size() && steps[step].pose.isFinite(); ++step)
        poses.push_back(steps[step].pose.body());
    return poses;
}

Tracer::Tracer(Trace& trace, FilterHandle filter) : trace_(trace), log_(*trace.log), filter_(std::move(filter))
{
    trace_.steps.reserve(log_.size());
}

const StepRecord& Tracer::takeStep(api::Observer* observer, const Progress& progress)
{
    const api::Step step = log_.step(trace_.steps.size());
    const auto start = std::chrono::steady_clock::now();
    api::StepResult result = filter_.step(step, observer, progress, step.index, log_.size());
    seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

    const api::Estimate& estimate = filter_->estimate();
    BodyBelief pose = BodyBelief::of(estimate, log_);
    if (!pose.isFinite())
        result.health = api::Health::NotFinite;
    trace_.steps.push_back({std::move(pose), result, estimate.stateSize()});
    trace_.knowsScale = estimate.knowsScale();

    if (step.index >= nextSample_ && log_.sightingCount(step.index) > 0)
        sampleMap(step.index);
    if (step.last)
        finish();
    return trace_.steps.back();
}

void Tracer::abandon(std::size_t step)
{
    const Pose2 nowhere{{api::none, api::none}, api::none};
    trace_.steps.resize(step);
    trace_.steps.push_back({.pose = {nowhere}, .result = {.health = api::Health::NotFinite}});
    trace_.revised.clear();
}

bool Tracer::canGoOn() const
{
    return trace_.steps.empty() ||
           (trace_.steps.size() < log_.size() && trace_.steps.back().result.health != api::Health::NotFinite);
}

void Tracer::sampleMap(std::size_t step)
{
    nextSample_ = step + 1 + log_.size() / mapSamples;
    std::vector<LandmarkId> sighted = log_.sighted(step);
    std::ranges::sort(sighted);
    MapSample& sample = trace_.samples.emplace_back(MapSample{step});
    const auto* active = filter_.extension<api::ActiveLandmarks>();
    forEachActiveLandmark(filter_->estimate(), active, log_, trace_.scales.size(), [&](const api::Landmark& landmark) {
        if (std::ranges::binary_search(sighted, landmark.id))
            sample.landmarks.push_back(mapped(landmark));
    });
}

void Tracer::finish()
{
    forEachLandmark(filter_->estimate(), log_, trace_.scales.size(),
                    [this](const api::Landmark& landmark) { trace_.map.push_back(mapped(landmark)); });
    trace_.revised = pastPoses(filter_->estimate(), log_.size());

    const auto* offered = filter_.extension<api::Misfits>();
    for (api::Misfit misfit;
         offered && trace_.misfits.size() < mostMisfits && offered->misfit(trace_.misfits.size(), misfit); misfit = {})
        trace_.misfits.push_back({fromUtf8(misfit.subject), misfit.isPrior, misfit.sigmas,
                                  std::min(misfit.step, log_.size() - 1), misfit.contradicts});
}

std::vector<models::Pose3> pastPoses(const api::Estimate& estimate, std::size_t count)
{
    std::vector<models::Pose3> poses;
    for (api::Pose pose; poses.size() < count; poses.push_back(bodyOf(pose)))
        if (!estimate.pastPose(poses.size(), pose))
            return {};
    return poses;
}

} // namespace rhoscope
