#include "symptoms.h"

#include "rhoscope/models/angle.h"

#include <algorithm>
#include <numeric>

namespace rhoscope {

namespace {

// Innovations over those of a consistent filter, in sigmas.
constexpr double largeSize = 1.5;
constexpr double hugeSize = 5;

/// A sighting is unexplained if the estimate misses it by both of these.
constexpr double unexplainedSigmas = 5;
constexpr double unexplainedAngle = models::toRadians(2);

/// Wilson and Hilferty's approximation, which is within 4%.
double chiSquareMedian(double degreesOfFreedom)
{
    return degreesOfFreedom * std::pow(1 - 2 / (9 * degreesOfFreedom), 3);
}

/// Whether the landmark, at any depth within three sigmas, would have been seen near that direction.
bool explains(const Trace& trace, const MappedLandmark& landmark, const Eigen::Vector3d& sensor,
              const Eigen::Vector3d& seen, double reach)
{
    // This form is continuous through an infinite depth.
    const auto directionAt = [&](double sigmas) -> Eigen::Vector3d {
        const double metres =
            trace.scales[landmark.scale].metres(landmark.depth.mean + sigmas * landmark.depth.sigma());
        return (landmark.anchor - sensor) / metres + landmark.ray;
    };
    const Eigen::Vector3d expected = landmark.anchored ? directionAt(0) : Eigen::Vector3d(landmark.position - sensor);
    const double miss = models::separation(seen, expected);
    if (miss < reach || !(landmark.depth.variance > 0))
        return miss < reach;
    return miss < reach + std::max(models::separation(directionAt(3), directionAt(0)),
                                   models::separation(directionAt(-3), directionAt(0)));
}

/// A filter that puts sightings aside, as it may before it closes a loop, can miss them by what its pose leaves open.
double admittedMiss(const StepRecord& step, const MappedLandmark& landmark)
{
    constexpr double sigmas = 3;
    const Eigen::Matrix3d& P = step.pose.covariance;
    const double distance = (landmark.position.head<2>() - step.pose.mean.position).norm();
    const double angle = sigmas * (std::sqrt(P(2, 2)) + std::sqrt(P(0, 0) + P(1, 1)) / distance);
    return step.result.ignored > 0 && angle > 0 ? angle : 0;
}

/// A smoother answers for its final map, and a filter for the one that it had at the time.
void holdEstimateAgainstSightings(const Trace& trace, Symptoms& symptoms)
{
    const Log& log = *trace.log;
    const Eigen::Vector3d lever = trace.knowsScale ? log.type().sensorOnBody(log).position : Eigen::Vector3d::Zero();
    std::vector<const MappedLandmark*> byId(static_cast<std::size_t>(log.landmarkNames.size()));
    const auto enter = [&](const std::vector<MappedLandmark>& landmarks, bool present) {
        for (const MappedLandmark& landmark : landmarks)
            byId[landmark.id] = present ? &landmark : nullptr;
    };
    const bool isFinal = !trace.revised.empty();
    enter(trace.map, isFinal);

    for (const MapSample& sample : trace.samples) {
        if (!trace.steps[sample.step].pose.isFinite())
            break;
        if (!isFinal)
            enter(sample.landmarks, true);
        const models::Pose3 body = trace.finalPose(sample.step);
        Stretch counts;
        for (const SeenRay& ray : log.type().rays(log, sample.step)) {
            const MappedLandmark* landmark = byId[ray.landmark];
            if (!landmark || (landmark->anchored && landmark->anchorStep >= sample.step))
                continue;
            ++counts.all;
            const double reach = std::max(unexplainedSigmas * ray.sigma, unexplainedAngle) +
                                 (isFinal ? 0 : admittedMiss(trace.steps[sample.step], *landmark));
            if (!explains(trace, *landmark, body.transform(lever), body.rotation * ray.direction, reach)) {
                ++counts.amiss;
                symptoms.misses.emplace_back(sample.step, ray.landmark);
            }
        }
        symptoms.unexplained.add(sample.step, counts.amiss, counts.all);
        if (!isFinal)
            enter(sample.landmarks, false);
    }
}

Stretch joined(const Stretch& earlier, const Stretch& later)
{
    return {earlier.first, later.last, earlier.amiss + later.amiss, earlier.all + later.all};
}

} // namespace

void StepCounts::add(std::size_t step, std::size_t amiss, std::size_t all)
{
    if (all > 0)
        steps_.push_back({step, step, amiss, all});
    all_ += all;
}

// Kadane's search for the part of a sequence with the largest sum.
Stretch StepCounts::worst(double share) const
{
    Stretch best;
    Stretch running;
    for (const Stretch& step : steps_) {
        running = running.excess(share) > 0 ? joined(running, step) : step;
        if (running.excess(share) > best.excess(share))
            best = running;
    }
    return best;
}

Stretch StepCounts::lasting(double share) const
{
    Stretch running;
    for (const Stretch& step : steps_)
        running = running.excess(share) > 0 ? joined(running, step) : step;
    return running.excess(share) > 0 ? running : Stretch();
}

std::optional<Stretch> StepCounts::prevailing(double shareOfRun, double margin) const
{
    for (const auto& [stretch, least] : {std::pair(worst(0.5), shareOfRun), std::pair(lasting(0.5), shareOfRun / 2)})
        if (stretch.excess(0.5) >= margin && static_cast<double>(stretch.all) >= least * static_cast<double>(all_))
            return stretch;
    return std::nullopt;
}

Stretch StepCounts::whole() const
{
    return steps_.empty() ? Stretch() : std::accumulate(steps_.begin() + 1, steps_.end(), steps_.front(), joined);
}

bool isBehindAnchor(const Trace& trace, const MappedLandmark& landmark)
{
    constexpr double sure = 5; // sigmas
    return trace.scales[landmark.scale].forbids(landmark.depth.mean + sure * landmark.depth.sigma());
}

Symptoms Symptoms::of(const Trace& trace)
{
    Symptoms symptoms{.sizes = std::vector(trace.steps.size(), api::none)};
    for (std::size_t step = 0; step < trace.steps.size(); ++step) {
        const api::StepResult& result = trace.steps[step].result;
        const std::size_t thrown = std::size_t{result.gated} + result.skipped;
        symptoms.thrownAway.add(step, thrown, thrown + result.used);
        if (result.degreesOfFreedom > 0 || isFailure(result))
            symptoms.failing.add(step, isFailure(result) ? 1 : 0, 1);
        if (result.degreesOfFreedom == 0 || std::isnan(result.squaredInnovation))
            continue;
        const double size =
            std::sqrt(std::max(result.squaredInnovation, 0.0) / chiSquareMedian(result.degreesOfFreedom));
        symptoms.sizes[step] = size;
        symptoms.large.add(step, size > largeSize ? 1 : 0, 1);
        symptoms.huge.add(step, size > hugeSize ? 1 : 0, 1);
        symptoms.clippedNis.add(std::min(result.squaredInnovation / result.degreesOfFreedom, hugeSize * hugeSize));
    }
    holdEstimateAgainstSightings(trace, symptoms);
    for (const MappedLandmark& landmark : trace.map)
        if (isBehindAnchor(trace, landmark))
            symptoms.behind.push_back(landmark.id);
    return symptoms;
}

std::optional<LandmarkId> Symptoms::firstMissed(const Stretch& stretch) const
{
    const auto found = std::ranges::lower_bound(misses, std::pair(stretch.first, LandmarkId{0}));
    return found != misses.end() && found->first <= stretch.last ? std::optional(found->second) : std::nullopt;
}

double Symptoms::usualSize(const Stretch& stretch) const
{
    std::vector<double> within;
    for (std::size_t step = stretch.first; step <= stretch.last; ++step)
        if (!std::isnan(sizes[step]))
            within.push_back(sizes[step]);
    return medianOf(within).value_or(api::none);
}

} // namespace rhoscope
