#include "rhoscope/estimation/planar_map.h"

#include "rhoscope/models/angle.h"

namespace rhoscope::kit {
namespace {

using models::AnchoredLandmark;

/// Spreads a planar covariance over the given axes of a larger one.
template <std::size_t Size, std::size_t Count>
void scatter(const LocalMatrix& covariance, const std::array<std::size_t, Count>& axes,
             std::array<double, Size * Size>& target)
{
    for (std::size_t i = 0; i < Count; ++i)
        for (std::size_t j = 0; j < Count; ++j)
            target[axes[i] * Size + axes[j]] = covariance(static_cast<Index>(i), static_cast<Index>(j));
}

} // namespace

PlanarMap::PlanarMap(const models::Pose2& start, double sensorOffset, std::shared_ptr<const models::DepthLaw> law)
    : state_(start.vector()), sensorOffset_(sensorOffset), law_(std::move(law))
{
}

const MapEntry* PlanarMap::find(api::LandmarkId id) const
{
    const auto found = entryOf_.find(id);
    return found == entryOf_.end() ? nullptr : &entries_[found->second];
}

const models::DepthLaw& PlanarMap::law(std::uint32_t coordinate) const
{
    static const models::RangeLaw range;
    return coordinate == anchoredCoordinate ? *law_ : static_cast<const models::DepthLaw&>(range);
}

AnchoredLandmark PlanarMap::anchored(const MapEntry& entry) const
{
    return AnchoredLandmark::fromVector(state_.mean().segment<4>(entry.block.offset));
}

void PlanarMap::predict(const api::Step& step)
{
    step_ = step.index;
    if (!step.odometry)
        return;
    const api::Odometry& odometry = *step.odometry;
    const auto motion = models::Pose2::fromVector(Eigen::Vector3d(odometry.motion.data()));
    const Eigen::Matrix3d Q(odometry.covariance.data());
    const models::Composition moved = models::compose(meanPose(), motion);
    const Eigen::Matrix3d noise = moved.J_pose_motion * Q * moved.J_pose_motion.transpose();
    state_.transform(poseBlock, moved.pose.vector(), moved.J_pose_start, noise);
}

void PlanarMap::add(const api::Bearing& sighting, const models::Gaussian& prior)
{
    const models::NewLandmark added = models::anchorLandmark(meanPose(), sensorOffset_, sighting.angle, prior.mean);
    const Eigen::Matrix4d noise = Eigen::Vector4d(0, 0, prior.variance, sighting.variance).asDiagonal();
    const Block block = state_.append(poseBlock, added.landmark.vector(), added.J_landmark_pose, noise);
    entryOf_[sighting.landmark] = entries_.size();
    entries_.push_back({.id = sighting.landmark, .block = block, .anchorStep = step_});
}

void PlanarMap::convertToPoint(api::LandmarkId id)
{
    const std::size_t index = entryOf_.at(id);
    MapEntry& entry = entries_[index];
    const AnchoredLandmark landmark = anchored(entry);
    const models::LandmarkPoint converted = models::toPoint(landmark, *law_);
    state_.transform(entry.block, converted.point, converted.J_point_landmark, Eigen::Matrix2d::Zero());

    const Index freed = entry.block.size - 2;
    entry.form = api::LandmarkForm::Point;
    entry.block.size = 2;
    entry.ray = {landmark.anchor, landmark.angle};
    for (std::size_t later = index + 1; later < entries_.size(); ++later)
        entries_[later].block.offset -= freed;
}

models::Pose2 PlanarMap::depthRay(const MapEntry& entry) const
{
    if (entry.isAnchored())
        return {anchored(entry).anchor, anchored(entry).angle};
    if (!entry.settled)
        return entry.ray;
    const Eigen::Vector2d sensor = meanPose().ahead(sensorOffset_);
    return {sensor, models::angleOf(point(entry) - sensor)};
}

PlanarMap::Depth PlanarMap::depth(const MapEntry& entry) const
{
    if (entry.isAnchored())
        return {anchored(entry).coordinate, {LocalIndices::Constant(1, entry.depthIndex()), LocalVector::Ones(1)}};

    const models::Pose2 ray = depthRay(entry);
    const Eigen::Vector2d along = models::unitVector(ray.heading);
    Depth result{along.dot(point(entry) - ray.position), {entry.block.indices(), along}};
    if (entry.settled) {
        const Eigen::Vector2d swing = sensorOffset_ * models::perpendicular(models::unitVector(meanPose().heading));
        result.gradient.indices.resize(5);
        result.gradient.weights.resize(5);
        result.gradient.indices << poseBlock.indices(), entry.block.indices();
        result.gradient.weights << -along, -along.dot(swing), along;
    }
    return result;
}

double PlanarMap::parallax(const MapEntry& entry) const
{
    const Eigen::Vector2d sensor = meanPose().ahead(sensorOffset_);
    if (entry.isAnchored())
        return models::parallax(anchored(entry), *law_, sensor);
    return models::angleBetween(point(entry) - entry.ray.position, point(entry) - sensor);
}

double PlanarMap::linearityIndex(const MapEntry& entry) const
{
    const Eigen::Vector2d sensor = meanPose().ahead(sensorOffset_);
    if (entry.isAnchored())
        return models::linearityIndex(anchored(entry), state_.marginal(entry.depthIndex()).variance, *law_, sensor);
    const double sigma = state_.marginal(depth(entry).gradient).sigma();
    return models::linearityIndex(sigma, parallax(entry), (point(entry) - sensor).norm());
}

void PlanarMap::pose(api::PoseBelief& pose) const
{
    const models::Pose2 mean = meanPose();
    pose.mean = {{mean.position.x(), mean.position.y(), 0}, {0, 0, models::wrapAngle(mean.heading)}};
    scatter<6>(state_.covariance(poseBlock.indices(), poseBlock.indices()), api::PoseBelief::planarAxes,
               pose.covariance);
}

void PlanarMap::landmark(std::size_t index, api::Landmark& landmark) const
{
    constexpr std::array<std::size_t, 2> positionAxes{0, 1};
    constexpr std::array<std::size_t, 4> rayAxes{0, 1, api::Landmark::depthAxis, api::Landmark::azimuthAxis};

    const MapEntry& entry = entries_[index];
    const LocalMatrix covariance = state_.covariance(entry.block.indices(), entry.block.indices());
    const models::Pose2 ray = depthRay(entry);
    Eigen::Vector2d position;
    if (entry.isAnchored()) {
        const AnchoredLandmark mean = anchored(entry);
        const auto [converted, J] = models::toPoint(mean, *law_);
        position = converted;
        landmark.depthCoordinate = anchoredCoordinate;
        landmark.depth = mean.coordinate;
        scatter<6>(covariance, rayAxes, landmark.rayCovariance);
        scatter<3>(J * covariance.topLeftCorner<4, 4>() * J.transpose(), positionAxes, landmark.positionCovariance);
    } else {
        const Depth range = depth(entry);
        position = point(entry);
        landmark.depthCoordinate = entry.settled ? sensorRangeCoordinate : firstRayCoordinate;
        landmark.depth = range.value;
        landmark.rayCovariance.back() = state_.marginal(range.gradient).variance;
        scatter<3>(covariance, positionAxes, landmark.positionCovariance);
    }

    landmark.id = entry.id;
    landmark.form = entry.form;
    landmark.position = {position.x(), position.y(), 0};
    landmark.anchorStep = entry.settled ? step_ : entry.anchorStep;
    landmark.anchor = {ray.position.x(), ray.position.y(), 0};
    landmark.azimuth = models::wrapAngle(ray.heading);
    landmark.stateOffset = static_cast<std::size_t>(entry.block.offset);
    landmark.stateSize = static_cast<std::size_t>(entry.block.size);
}

bool PlanarMap::covarianceRow(std::size_t row, std::span<double> values) const
{
    Eigen::Map<Eigen::VectorXd> target(values.data(), state_.size());
    target.setZero();
    state_.addColumn(static_cast<Index>(row), 1, target);
    return true;
}

} // namespace rhoscope::kit
