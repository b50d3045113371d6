#include "rhoscope/run/diagnosis.h"

#include <algorithm>

namespace rhoscope {

QString causeName(Cause cause)
{
    switch (cause) {
    case Cause::PluginError:
        return "plugin-error";
    case Cause::Numerical:
        return "numerical";
    case Cause::NegativeDepth:
        return "negative-depth";
    case Cause::PullIn:
        return "pull-in";
    case Cause::Other:
        break;
    }
    return "other";
}

Diagnosis::Diagnosis(const Log& log, const std::vector<DepthScale>& scales)
    : log_(log), scales_(scales), tracks_(static_cast<std::size_t>(log.landmarkNames.size()))
{
}

void Diagnosis::follow(std::size_t step, const Snapshot& snapshot)
{
    for (const LandmarkBelief& landmark : snapshot.landmarks) {
        Track& track = tracks_[landmark.id];
        track.anchored = landmark.anchored;
        if (scales_[landmark.scale].forbids(landmark.depth.mean)) {
            track.negativeSince = track.negativeSince.value_or(step);
        } else {
            track.negativeSince.reset();
            if (!track.pulledInAt && isPulledIn(step, snapshot.pose.mean, landmark))
                track.pulledInAt = step;
        }
    }
}

bool Diagnosis::isPulledIn(std::size_t step, const Pose2& pose, const LandmarkBelief& landmark) const
{
    const std::optional<Pose2> truePose = log_.truth.pose(step);
    const std::optional<Eigen::Vector2d> truePosition = log_.truth.landmark(landmark.id);
    if (!truePose || !truePosition)
        return false;
    const double range = (landmark.position - pose.ahead(log_.sensorOffset)).norm();
    const double trueRange = (*truePosition - truePose->ahead(log_.sensorOffset)).norm();
    if (!(range < trueRange / 3))
        return false;
    const std::optional<double> depth = trueDepth(landmark.id, landmark.anchorStep, log_);
    return depth && std::abs(scales_[landmark.scale].value(*depth) - landmark.depth.mean) > 3 * landmark.depth.sigma();
}

Failure Diagnosis::explain(std::size_t step, const api::StepResult& result,
                           std::span<const api::Innovation> innovations) const
{
    if (result.health == api::Health::NotFinite)
        return {.step = step, .cause = Cause::Numerical, .detail = "the state is no longer finite"};
    if (result.health != api::Health::Sound)
        return {
            .step = step, .cause = Cause::Numerical, .detail = "the innovations have no positive definite covariance"};

    std::vector<api::Innovation> suspects;
    for (const api::Innovation& innovation : innovations)
        if (innovation.use == api::SightingUse::Used &&
            !std::isnan(innovation.innovation[0] / innovation.covariance[0]))
            suspects.push_back(innovation);
    std::ranges::stable_sort(suspects, std::greater(), [](const api::Innovation& i) {
        return i.innovation[0] * i.innovation[0] / i.covariance[0];
    });

    for (const api::Innovation& suspect : suspects)
        if (const Track& track = tracks_[suspect.landmark]; track.anchored && track.negativeSince)
            return {step, Cause::NegativeDepth, suspect.landmark, track.negativeSince};
    for (const api::Innovation& suspect : suspects)
        if (const Track& track = tracks_[suspect.landmark]; track.pulledInAt)
            return {step, Cause::PullIn, suspect.landmark, track.pulledInAt};
    return {step, Cause::Other, suspects.empty() ? std::nullopt : std::optional(suspects.front().landmark)};
}

} // namespace rhoscope
