#include "rhoscope/run/metrics.h"

#include "alignment.h"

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

std::optional<double> neesPerAxis(const Eigen::Vector3d& error, const Eigen::Matrix3d& covariance)
{
    const Eigen::LDLT<Eigen::Matrix3d> factor(covariance);
    if (!error.allFinite() || !(factor.vectorD().minCoeff() > 1e-12 * factor.vectorD().maxCoeff()))
        return std::nullopt;
    return error.dot(factor.solve(error)) / 3;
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

std::optional<double> poseNees(const PoseBelief& belief, const Pose2& truth)
{
    return neesPerAxis(models::difference(belief.mean, truth), belief.covariance);
}

std::optional<double> attitudeNees(const PoseBelief& belief, const models::Pose3& truth)
{
    return neesPerAxis(models::rotationVector(belief.spatial->mean.rotation * truth.rotation.transpose()),
                       belief.spatial->attitudeCovariance);
}

std::optional<double> poseNees(const Run& run, std::size_t step)
{
    if (const std::optional<models::Pose3> body = run.truth.body(step))
        return attitudeNees(run.steps[step].pose, *body);
    const std::optional<Pose2> truth = run.truth.pose(step);
    return truth ? poseNees(run.steps[step].pose, *truth) : std::nullopt;
}

RunSummary summarise(const Run& run)
{
    RunSummary summary{.sightings = countSightings(run)};
    if (run.reachedEnd())
        summary.mapError = mapError(run.last, run.truth, run.toTruth);
    if (!run.truth.sharesFrame || !run.reachedEnd())
        return summary;

    std::vector<double> nees;
    std::vector<double> squaredErrors;
    const std::vector<models::Pose3> poses = run.trajectory();
    for (std::size_t step = firstJudgedStep; step < poses.size(); ++step) {
        if (const std::optional<PoseVector> error = poseError(run, step, poses[step]))
            squaredErrors.push_back(error->head<3>().squaredNorm());
        if (const std::optional<double> value = poseNees(run, step))
            nees.push_back(*value);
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

std::optional<double> mapError(const Snapshot& belief, const Truth& truth, const models::Similarity& toTruth)
{
    std::vector<double> distances;
    for (const LandmarkBelief& landmark : belief.landmarks) {
        const std::optional<Eigen::Vector2d> position = truth.landmark(landmark.id);
        if (!position)
            continue;
        const double distance =
            landmark.spatial && landmark.id < truth.points.size()
                ? (toTruth.transform(Eigen::Vector3d(landmark.spatial->position.data())) - truth.points[landmark.id])
                      .norm()
                : (landmark.position - *position).norm();
        distances.push_back(std::isfinite(distance) ? distance : std::numeric_limits<double>::infinity());
    }
    return medianOf(distances);
}

} // namespace rhoscope
