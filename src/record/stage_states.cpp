#include "rhoscope/record/stage_states.h"

#include <algorithm>

namespace rhoscope {
namespace {

/// One axis of a record of the contract.
struct RecordAxis {
    std::size_t index;
    QString name;
    double mean;
    bool isAngle = false;
};

StateBlock blockOf(const std::vector<RecordAxis>& axes, const double* covariance, std::size_t stride)
{
    const auto size = static_cast<Eigen::Index>(axes.size());
    StateBlock block{.covariance = Eigen::MatrixXd(size, size)};
    for (Eigen::Index i = 0; i < size; ++i) {
        block.variables.push_back({axes[i].name, axes[i].mean, axes[i].isAngle});
        for (Eigen::Index j = 0; j < size; ++j)
            block.covariance(i, j) = covariance[axes[i].index * stride + axes[j].index];
    }
    return block;
}

/// Of the first two of those names, or in space of all three.
std::vector<RecordAxis> placeAxes(const QStringList& names, const std::array<double, 3>& place, bool isSpatial)
{
    std::vector<RecordAxis> axes;
    for (std::size_t i = 0; i < (isSpatial ? 3U : 2U); ++i)
        axes.push_back({i, names[static_cast<qsizetype>(i)], place[i]});
    return axes;
}

StateBlock poseBlock(const api::PoseBelief& pose, bool isSpatial)
{
    static const QStringList names{"x", "y", "z", "rotation about x", "rotation about y", "rotation about z"};
    std::vector<RecordAxis> axes = placeAxes(names, pose.mean.position, isSpatial);
    for (std::size_t i = isSpatial ? 3 : 5; i < 6; ++i)
        axes.push_back({i, isSpatial ? names[static_cast<qsizetype>(i)] : "heading", pose.mean.rotation[i - 3], true});
    return blockOf(axes, pose.covariance.data(), 6);
}

StageState::Mapped mappedOf(const api::Landmark& landmark, const DepthScale& scale, bool isSpatial)
{
    static const QStringList pointNames{"x", "y", "z"};
    static const QStringList anchorNames{"anchor x", "anchor y", "anchor z"};
    StateBlock point =
        blockOf(placeAxes(pointNames, landmark.position, isSpatial), landmark.positionCovariance.data(), 3);
    point.landmark = landmark.id;
    if (landmark.form == api::LandmarkForm::Point)
        return {point, point};
    std::vector<RecordAxis> axes = placeAxes(anchorNames, landmark.anchor, isSpatial);
    axes.push_back({api::Landmark::depthAxis, scale.name, landmark.depth});
    axes.push_back({api::Landmark::azimuthAxis, isSpatial ? "azimuth" : "angle", landmark.azimuth, true});
    if (isSpatial)
        axes.push_back({api::Landmark::elevationAxis, "elevation", landmark.elevation});
    StateBlock own = blockOf(axes, landmark.rayCovariance.data(), 6);
    own.landmark = landmark.id;
    return {own, point};
}

/// The contract does not state the order of the states, so each variable is known by its variance. A planar
/// position whose reported variance includes its bend is known by the heading after it.
void findRows(StateBlock& block, std::size_t first, std::size_t count, const std::vector<double>& variances)
{
    std::vector<bool> isTaken(count);
    for (Eigen::Index i = 0; i < block.covariance.rows(); ++i) {
        for (std::size_t k = 0; k < count && !block.variables[i].row; ++k) {
            if (!isTaken[k] &&
                std::abs(variances[first + k] - block.covariance(i, i)) <= 1e-12 * block.covariance(i, i)) {
                isTaken[k] = true;
                block.variables[i].row = first + k;
            }
        }
    }
    if (block.variables.size() == 3 && block.variables[2].row == first + 2 && !isTaken[0] && !isTaken[1]) {
        block.variables[0].row = first;
        block.variables[1].row = first + 1;
    }
}

} // namespace

bool StateBlock::isLike(const StateBlock& other) const
{
    return std::ranges::equal(variables, other.variables, {}, &Variable::name, &Variable::name);
}

StageState StageStepper::stateOf(const api::Estimate& estimate) const
{
    constexpr std::size_t mostVehicleRows = 16;
    const Log& log = *run_.log;
    const bool isSpatial = log.type().traits().dimensions == 3;
    const std::size_t size = estimate.stateSize();
    api::PoseBelief pose;
    estimate.pose(pose);
    StageState state{.pose = poseBlock(pose, isSpatial)};

    std::vector<double> row(size);
    std::vector<double> variances;
    for (; variances.size() < size && estimate.covarianceRow(variances.size(), row);)
        variances.push_back(row[variances.size()]);
    const auto place = [&](StateBlock& block, std::size_t first, std::size_t count, bool keepsRows) {
        findRows(block, first, variances.size() == size ? count : 0, variances);
        for (const StateBlock::Variable& variable : block.variables)
            if (keepsRows && variable.row && estimate.covarianceRow(*variable.row, row))
                state.rows[*variable.row] = row;
    };
    std::size_t vehicleRows = std::min(size, mostVehicleRows);
    forEachLandmark(estimate, log, run_.scales.size(), [&](const api::Landmark& landmark) {
        StageState::Mapped& mapped = state.landmarks[landmark.id] =
            mappedOf(landmark, run_.scales[landmark.depthCoordinate], isSpatial);
        place(mapped.own, landmark.stateOffset, landmark.stateSize, log.sights(step_, landmark.id));
        vehicleRows = landmark.stateSize > 0 ? std::min(vehicleRows, landmark.stateOffset) : vehicleRows;
    });
    place(state.pose, 0, vehicleRows, true);
    return state;
}

void StageStepper::stage(const api::StageReport& report, const api::Estimate& estimate)
{
    if (report.stage == api::Stage::Other || report.stage == api::Stage::Iterate)
        return;
    // Of a filter that updates one sighting at a time, the first innovation and the last update stand.
    const auto same = std::ranges::find(stages_, report.stage, &StageState::kind);
    if (same != stages_.end() && report.stage == api::Stage::Innovate)
        return;
    StageState& state = (same == stages_.end() ? stages_.emplace_back() : *same) = stateOf(estimate);
    state.kind = report.stage;
    state.innovations.assign(report.innovations.begin(), report.innovations.end());
}

std::vector<StageState> StageStepper::next(const Progress& progress)
{
    // A "what if" changes its filter at a checkpoint.
    if (const Checkpoints::Checkpoint& checkpoint = run_.checkpoints.before(step_); checkpoint.step == step_)
        filter_.emplace(checkpoint.filter);
    stages_.clear();
    filter_.value().step(run_.log->step(step_), this, progress, step_, run_.log->size());
    stages_.push_back(stateOf((*filter_)->estimate()));
    ++step_;
    return std::move(stages_);
}

} // namespace rhoscope
