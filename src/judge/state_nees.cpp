#include "state_nees.h"

#include "rhoscope/models/angle.h"

namespace rhoscope {

StateNees neesOf(Eigen::VectorXd error, Eigen::MatrixXd covariance)
{
    // A state is dependent when the others leave less than this share of its variance.
    constexpr double dependent = 1e-8;
    const Eigen::Index size = error.size();
    const Eigen::ArrayXd variances = covariance.diagonal().array().max(1e-300);
    Eigen::ArrayXd left = covariance.diagonal();
    Eigen::MatrixXd factor(size, size);

    StateNees result{0, 0};
    for (Eigen::Index k = 0; k < size; ++k) {
        Eigen::Index pivot = 0;
        if (!((left / variances).maxCoeff(&pivot) > dependent))
            break;
        const double sigma = std::sqrt(left[pivot]);
        factor.col(k) = covariance.col(pivot);
        factor.col(k).noalias() -= factor.leftCols(k) * factor.row(pivot).head(k).transpose();
        factor.col(k) /= sigma;
        const double whitened = error[pivot] / sigma;
        error -= whitened * factor.col(k);
        left -= factor.col(k).array().square();
        left[pivot] = 0;
        result = {result.value + whitened * whitened, result.rank + 1};
    }
    return result;
}

std::optional<StateNees> stateNees(const api::Estimate& estimate, const Log& log, std::size_t step,
                                   const std::vector<DepthScale>& scales)
{
    const Snapshot belief = Snapshot::of(estimate, log, scales.size());
    const auto size = static_cast<Eigen::Index>(belief.stateSize);
    const std::optional<Pose2> pose = log.truth.pose(step);
    if (!pose || size < 3)
        return std::nullopt;

    Eigen::MatrixXd covariance(size, size);
    for (Eigen::Index row = 0; row < size; ++row)
        if (!estimate.covarianceRow(static_cast<std::size_t>(row), {covariance.col(row).data(), belief.stateSize}))
            return std::nullopt;
    // The contract does not state the order of the states, so each block must be the covariance that it is taken for.
    const auto holds = [&](std::size_t first, const Eigen::MatrixXd& reported) {
        const auto at = static_cast<Eigen::Index>(first);
        return covariance.block(at, at, reported.rows(), reported.cols()).isApprox(reported, 1e-9);
    };
    // Of the pose only the heading's column, since a filter may report the bend of its position's error too.
    if (!covariance.col(2).head<3>().isApprox(belief.pose.covariance.col(2), 1e-9))
        return std::nullopt;

    Eigen::VectorXd error = Eigen::VectorXd::Constant(size, api::none);
    error.head<3>() = models::difference(belief.pose.mean, *pose);
    for (const LandmarkBelief& landmark : belief.landmarks) {
        const std::optional<Eigen::Vector2d> position = log.truth.landmark(landmark.id);
        const std::optional<Pose2> anchor = log.truth.pose(landmark.anchorStep);
        if (!position || !anchor || landmark.stateSize != (landmark.anchored ? 4U : 2U))
            return std::nullopt;
        if (!(landmark.anchored ? holds(landmark.stateOffset, landmark.rayCovariance)
                                : holds(landmark.stateOffset, landmark.positionCovariance)))
            return std::nullopt;
        const auto offset = static_cast<Eigen::Index>(landmark.stateOffset);
        const Eigen::Vector2d origin = anchor->ahead(log.sensorOffset);
        if (landmark.anchored)
            error.segment<4>(offset) << landmark.ray.position - origin,
                landmark.depth.mean - scales[landmark.scale].value((*position - origin).norm()),
                models::wrapAngle(landmark.ray.heading - models::angleOf(*position - origin));
        else
            error.segment<2>(offset) = landmark.position - *position;
    }

    return error.allFinite() ? std::optional(neesOf(error, covariance)) : std::nullopt;
}

} // namespace rhoscope
