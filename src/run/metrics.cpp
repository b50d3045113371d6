#include "rhoscope/run/metrics.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <numeric>

namespace rhoscope {
namespace {

std::optional<double> meanOf(const std::vector<double>& values)
{
    if (values.empty())
        return std::nullopt;
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

SightingCounts countSightings(const Run& run)
{
    SightingCounts counts;
    std::size_t skippedInARow = 0;
    for (const StepRecord& record : run.steps) {
        const api::StepResult& result = record.result;
        counts.used += result.used;
        counts.added += result.added;
        counts.gated += result.gated;
        counts.skipped += result.skipped;
        counts.ignored += result.ignored;
        if (result.skipped > 0)
            counts.longestSkip = std::max(counts.longestSkip, ++skippedInARow);
        else if (result.used > 0)
            skippedInARow = 0;
    }
    return counts;
}

} // namespace

std::optional<models::RigidFit> fitTruth(const Run& run)
{
    std::vector<models::PointPair> pairs;
    for (std::size_t step = 0; step < run.steps.size(); ++step)
        if (const std::optional<Pose2> truth = run.log->truth.pose(step); truth && run.steps[step].pose.isFinite())
            pairs.push_back({truth->position, run.steps[step].pose.mean.position});
    // With true landmarks alone, those that the filter has placed do instead.
    for (const LandmarkBelief& landmark : run.last.landmarks)
        if (const auto truth = run.log->truth.landmark(landmark.id);
            truth && run.log->truth.poses.empty() && landmark.position.allFinite() &&
            landmark.positionCovariance.trace() < (landmark.position - landmark.ray.position).squaredNorm() / 25)
            pairs.push_back({*truth, landmark.position});
    return pairs.empty() ? std::nullopt : std::optional(models::fitRigid(pairs));
}

std::optional<double> poseNees(const PoseBelief& belief, const Pose2& truth)
{
    const Eigen::LDLT<Eigen::Matrix3d> factor(belief.covariance);
    if (!belief.isFinite() || !(factor.vectorD().minCoeff() > 1e-12 * factor.vectorD().maxCoeff()))
        return std::nullopt;
    const Eigen::Vector3d error = models::difference(belief.mean, truth);
    return error.dot(factor.solve(error)) / 3;
}

RunSummary summarise(const Run& run)
{
    RunSummary summary{.sightings = countSightings(run)};
    if (run.reachedEnd())
        summary.mapError = mapError(run.last, run.truth);
    if (!run.truth.sharesFrame || !run.reachedEnd())
        return summary;

    std::vector<double> nees;
    std::vector<double> squaredErrors;
    for (std::size_t step = firstJudgedStep; step < run.steps.size(); ++step) {
        if (const std::optional<Pose2> truth = run.truth.pose(step)) {
            squaredErrors.push_back((run.steps[step].pose.mean.position - truth->position).squaredNorm());
            if (const std::optional<double> value = poseNees(run.steps[step].pose, *truth))
                nees.push_back(*value);
        }
    }
    summary.poseNees = meanOf(nees);
    if (const std::optional<double> meanSquare = meanOf(squaredErrors))
        summary.positionRmse = std::sqrt(*meanSquare);

    return summary;
}

std::optional<double> medianOf(std::vector<double> values)
{
    if (values.empty())
        return std::nullopt;
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::optional<double> mapError(const Snapshot& belief, const Truth& truth)
{
    std::vector<double> distances;
    for (const LandmarkBelief& landmark : belief.landmarks)
        if (const std::optional<Eigen::Vector2d> position = truth.landmark(landmark.id))
            distances.push_back(landmark.position.allFinite() ? (landmark.position - *position).norm()
                                                              : std::numeric_limits<double>::infinity());
    return medianOf(distances);
}

} // namespace rhoscope
