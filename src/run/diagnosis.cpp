#include "rhoscope/run/diagnosis.h"

#include <algorithm>

namespace rhoscope {

double sigmasOf(const api::Innovation& innovation)
{
    const auto [u, v] = innovation.innovation;
    const auto& S = innovation.covariance;
    if (S[3] == 0)
        return std::abs(u) / std::sqrt(S[0]);
    return std::sqrt((u * u * S[3] - 2 * u * v * S[1] + v * v * S[0]) / (S[0] * S[3] - S[1] * S[1]));
}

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
    if (!truePose || !truePosition || log_.camera)
        return false; // a camera's unit of length is known only once its run has ended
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
