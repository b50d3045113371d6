#include "metrics.h"

#include <Eigen/Cholesky>

#include <algorithm>

namespace rhoscope {

void Mean::add(const Mean& more)
{
    sum += more.sum;
    count += more.count;
}

std::optional<double> Mean::value() const
{
    return count > 0 ? std::optional(sum / static_cast<double>(count)) : std::nullopt;
}

std::optional<double> Mean::root() const
{
    const std::optional<double> mean = value();
    return mean ? std::optional(std::sqrt(*mean)) : std::nullopt;
}

std::optional<double> medianOf(std::vector<double> values)
{
    if (values.empty())
        return std::nullopt;
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::optional<double> neesOver(const PoseVector& error, const PoseCovariance& covariance,
                               std::span<const std::size_t> axes)
{
    using Part = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, 6, 6>;
    const Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 6, 1> e = error(axes);
    const Eigen::LDLT<Part> factor(Part(covariance(axes, axes)));
    if (!e.allFinite() || !(factor.vectorD().minCoeff() > 1e-12 * factor.vectorD().maxCoeff()))
        return std::nullopt;
    return e.dot(factor.solve(e)) / static_cast<double>(axes.size());
}

std::optional<double> poseNees(const LogType& type, const BodyBelief& belief, const models::Pose3& truth)
{
    return neesOver(type.error(belief.body(), truth), belief.bodyCovariance(), type.traits().neesAxes);
}

std::optional<double> mapError(std::span<const MappedLandmark> map, const Truth& truth,
                               const models::Similarity& toTruth)
{
    std::vector<double> distances;
    for (const MappedLandmark& landmark : map) {
        if (const std::optional<Eigen::Vector3d> point = truth.point(landmark.id)) {
            const double distance = (toTruth.transform(landmark.position) - *point).norm();
            distances.push_back(std::isfinite(distance) ? distance : std::numeric_limits<double>::infinity());
        }
    }
    return medianOf(distances);
}

SightingCounts SightingCounts::of(const Trace& trace)
{
    SightingCounts counts;
    std::size_t skippedInARow = 0;
    for (const StepRecord& record : trace.steps) {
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

std::optional<double> meanNis(const Trace& trace)
{
    Mean nis;
    for (const StepRecord& record : trace.steps)
        if (record.result.degreesOfFreedom > 0 && !std::isnan(record.result.squaredInnovation))
            nis.add({record.result.squaredInnovation, record.result.degreesOfFreedom});
    return nis.value();
}

} // namespace rhoscope
