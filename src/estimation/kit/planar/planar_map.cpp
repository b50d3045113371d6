#include "rhoscope/estimation/planar_map.h"

#include "rhoscope/models/angle.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/models/landmark.h"

#include <optional>
#include <utility>

namespace rhoscope::kit {

namespace {

/// The variables of a row are the landmark's states and then the heading, which enters linearly unless it swings the
/// sensor.
template <int LandmarkSize>
bool fillRow(const std::optional<models::BearingPrediction<LandmarkSize>>& prediction, const Sighting& sighting,
             Index offset, Index curved, MeasurementRow& row)
{
    if (!prediction)
        return false;
    row.residual = models::wrapAngle(sighting.measured[0] - prediction->bearing);
    row.noise = sighting.variance;
    row.relative = 2;
    row.indices.resize(LandmarkSize + 1);
    row.gradient.resize(LandmarkSize + 1);
    for (int i = 0; i < LandmarkSize; ++i) {
        row.indices[i] = offset + i;
        row.gradient[i] = prediction->gradient[PlanarMap::poseBlock.size + i];
    }
    row.indices[LandmarkSize] = PlanarMap::headingIndex;
    row.gradient[LandmarkSize] = prediction->gradient[PlanarMap::headingIndex];

    row.hessian.resize(curved, curved);
    const auto source = [](Index i) {
        return i < LandmarkSize ? PlanarMap::poseBlock.size + i : PlanarMap::headingIndex;
    };
    for (Index j = 0; j < curved; ++j)
        for (Index i = 0; i < curved; ++i)
            row.hessian(i, j) = prediction->hessian(source(i), source(j));
    return true;
}

} // namespace

PlanarMap::PlanarMap(const models::Pose2& start, double sensorOffset, std::shared_ptr<const models::DepthLaw> law)
    : LandmarkMap(start.vector(), 2, std::move(law)), sensorOffset_(sensorOffset)
{
}

bool PlanarMap::predict(const api::Step& step)
{
    beginStep(step.index);
    if (!step.odometry)
        return false;
    const auto motion = models::Pose2::fromVector(Eigen::Vector3d(step.odometry->motion.data()));
    const Eigen::Matrix3d Q(step.odometry->covariance.data());
    const models::Composition moved = models::compose(meanPose(), motion);
    const Eigen::Matrix3d noise = moved.J_pose_motion * Q * moved.J_pose_motion.transpose();
    state().transform(poseBlock, moved.pose.vector(), moved.J_pose_start, noise);
    return true;
}

void PlanarMap::list(const api::Step& step, std::vector<Sighting>& sightings) const
{
    for (const api::Bearing& bearing : step.bearings)
        sightings.push_back({bearing.landmark, {bearing.angle, 0}, bearing.variance});
}

bool PlanarMap::expand(const Sighting& sighting, const VectorView& state, Derivatives derivatives,
                       MeasurementRow* rows) const
{
    const MapEntry& entry = *find(sighting.id);
    const auto pose = models::Pose2::fromVector(state.head<3>());
    const Index first = entry.block.offset;
    const Index curved = derivatives == Derivatives::First ? 0 : entry.block.size + (sensorOffset_ != 0 ? 1 : 0);
    if (!entry.isAnchored())
        return fillRow(models::predictBearing(pose, sensorOffset_, state.segment<2>(first), derivatives), sighting,
                       first, curved, *rows);
    const auto landmark = models::AnchoredLandmark::fromVector(state.segment<4>(first));
    return fillRow(
        models::predictBearing(pose, sensorOffset_, landmark, law(entry.coordinate), sighting.model, derivatives),
        sighting, first, curved, *rows);
}

// Parsley and Julier, eqs. 3 and 4.
bool PlanarMap::add(const Sighting& sighting, const models::Gaussian& prior)
{
    const models::NewLandmark added =
        models::anchorLandmark(meanPose(), sensorOffset_, sighting.measured[0], prior.mean);
    const Eigen::Matrix4d noise = Eigen::Vector4d(0, 0, prior.variance, sighting.variance).asDiagonal();
    enter(sighting.id, state().append(poseBlock, added.landmark.vector(), added.J_landmark_pose, noise));
    return true;
}

Eigen::Vector3d PlanarMap::sensorPosition() const
{
    const Eigen::Vector2d position = meanPose().ahead(sensorOffset_);
    return {position.x(), position.y(), 0};
}

Combination PlanarMap::sensorAlong(const Eigen::Vector3d& direction) const
{
    const Eigen::Vector2d swing = models::perpendicular(meanPose().ahead(sensorOffset_) - meanPose().position);
    return {poseBlock.indices(), Eigen::Vector3d(direction.x(), direction.y(), direction.head<2>().dot(swing))};
}

void PlanarMap::pose(api::PoseBelief& pose) const
{
    const models::Pose2 mean = meanPose();
    pose.mean = {{mean.position.x(), mean.position.y(), 0}, {0, 0, models::wrapAngle(mean.heading)}};
    Eigen::Matrix3d P = Eigen::Matrix3d::NullaryExpr([this](Index i, Index j) { return state().covariance(i, j); });
    if (isInvariant_) {
        // The error is d + e J d / 2, for Gaussian errors d of the position and e of the heading, and a right angle J.
        const Eigen::Matrix2d J{{0, -1}, {1, 0}};
        const Eigen::Vector2d cross = P.topRightCorner<2, 1>();
        const Eigen::Matrix2d square = P(2, 2) * P.topLeftCorner<2, 2>() + 2 * cross * cross.transpose();
        P.topLeftCorner<2, 2>() += J * square * J.transpose() / 4;
    }
    const auto& axes = api::PoseBelief::planarAxes;
    for (Index i = 0; i < 3; ++i)
        for (Index j = 0; j < 3; ++j)
            pose.covariance[6 * axes[i] + axes[j]] = P(i, j);
}

} // namespace rhoscope::kit
