#include "rhoscope/judge/cause_finder.h"

#include "alignment.h"

#include <algorithm>

namespace rhoscope {

CauseFinder::CauseFinder(const Log& log, const std::vector<DepthScale>& scales)
    : log_(log), scales_(scales), tracks_(static_cast<std::size_t>(log.landmarkNames.size()))
{
}

void CauseFinder::follow(std::size_t step, const Snapshot& snapshot)
{
    // Without odometry, the unit of length is known only once the run has ended.
    const bool isMetric = log_.step(log_.size() - 1).odometry != nullptr;
    for (const LandmarkBelief& landmark : snapshot.landmarks) {
        Track& track = tracks_[landmark.id];
        track.anchored = landmark.anchored;
        if (scales_[landmark.scale].forbids(landmark.depth.mean)) {
            track.negativeSince = track.negativeSince.value_or(step);
        } else {
            track.negativeSince.reset();
            if (!track.pulledInAt && isMetric && isPulledIn(step, snapshot.pose, landmark))
                track.pulledInAt = step;
        }
    }
}

bool CauseFinder::isPulledIn(std::size_t step, const BodyBelief& pose, const LandmarkBelief& landmark) const
{
    const std::optional<double> trueRange = trueDepth(log_, landmark.id, step);
    if (!trueRange)
        return false;
    const double range = (landmark.point() - pose.body().transform(log_.type().sensorOnBody(log_).position)).norm();
    if (!(range < *trueRange / 3))
        return false;
    const std::optional<double> depth = trueDepth(log_, landmark.id, landmark.anchorStep);
    return depth && std::abs(scales_[landmark.scale].value(*depth) - landmark.depth.mean) > 3 * landmark.depth.sigma();
}

Failure CauseFinder::explain(std::size_t step, const api::StepResult& result,
                             std::span<const api::Innovation> innovations) const
{
    if (result.health == api::Health::NotFinite)
        return {.step = step, .cause = Cause::Numerical, .detail = "the state is no longer finite"};
    if (result.health != api::Health::Sound)
        return {
            .step = step, .cause = Cause::Numerical, .detail = "the innovations have no positive definite covariance"};

    std::vector<api::Innovation> suspects;
    for (const api::Innovation& innovation : innovations)
        if (innovation.use != api::SightingUse::Gated && !std::isnan(sigmasOf(innovation)))
            suspects.push_back(innovation);
    std::ranges::stable_sort(suspects, std::greater(), sigmasOf);

    for (const api::Innovation& suspect : suspects)
        if (const Track& track = tracks_[suspect.landmark]; track.anchored && track.negativeSince)
            return {step, Cause::NegativeDepth, suspect.landmark, track.negativeSince};
    for (const api::Innovation& suspect : suspects)
        if (const Track& track = tracks_[suspect.landmark]; track.pulledInAt)
            return {step, Cause::PullIn, suspect.landmark, track.pulledInAt};
    return {step, Cause::Other, suspects.empty() ? std::nullopt : std::optional(suspects.front().landmark)};
}

} // namespace rhoscope
