#include "rhoscope/run/snapshot.h"

#include "rhoscope/core/number.h"
#include "rhoscope/run/filter_handle.h"

#include <algorithm>

namespace rhoscope {
namespace {

template <int Size, std::size_t Count>
Eigen::Matrix<double, Count, Count> gather(const double* matrix, const std::array<std::size_t, Count>& axes)
{
    return Eigen::Matrix<double, Size, Size, Eigen::RowMajor>::Map(matrix)(axes, axes);
}

LandmarkBelief planarBelief(const api::Landmark& landmark)
{
    constexpr std::array<std::size_t, 4> rayAxes{0, 1, api::Landmark::depthAxis, api::Landmark::azimuthAxis};
    return {.id = landmark.id,
            .anchored = landmark.form == api::LandmarkForm::Anchored,
            .position = {landmark.position[0], landmark.position[1]},
            .positionCovariance = gather<3, 2>(landmark.positionCovariance.data(), {0, 1}),
            .anchorStep = landmark.anchorStep,
            .ray = {{landmark.anchor[0], landmark.anchor[1]}, landmark.azimuth},
            .scale = landmark.depthCoordinate,
            .depth = {landmark.depth, landmark.depthVariance()},
            .rayCovariance = gather<6>(landmark.rayCovariance.data(), rayAxes),
            .stateOffset = landmark.stateOffset,
            .stateSize = landmark.stateSize,
            .guess = {landmark.guess, landmark.guessVariance}};
}

} // namespace

models::Pose3 bodyOf(const api::Pose& pose)
{
    return {Eigen::Vector3d(pose.position.data()), models::rotationOf(Eigen::Vector3d(pose.rotation.data()))};
}

PoseBelief PoseBelief::of(const api::Estimate& estimate, const Log& log)
{
    api::PoseBelief pose;
    estimate.pose(pose);
    PoseBelief belief{{{pose.mean.position[0], pose.mean.position[1]}, pose.mean.rotation[2]},
                      gather<6>(pose.covariance.data(), api::PoseBelief::planarAxes)};
    if (log.camera) {
        const Eigen::Matrix<double, 6, 6> covariance(pose.covariance.data());
        belief.spatial = std::make_shared<const Spatial>(
            Spatial{bodyOf(pose.mean), covariance.topLeftCorner<3, 3>(), covariance.bottomRightCorner<3, 3>()});
        belief.mean = std::isfinite(pose.mean.position[2]) ? log.camera->fromAbove(belief.spatial->mean)
                                                           : Pose2{belief.mean.position, api::none};
    }
    return belief;
}

const LandmarkBelief* Snapshot::find(LandmarkId id) const
{
    const auto found = std::ranges::find(landmarks, id, &LandmarkBelief::id);
    return found == landmarks.end() ? nullptr : &*found;
}

Snapshot Snapshot::of(const api::Estimate& estimate, const Log& log, std::size_t scaleCount)
{
    Snapshot snapshot{.pose = PoseBelief::of(estimate, log),
                      .stateSize = estimate.stateSize(),
                      .undetermined = fromUtf8(estimate.undetermined())};
    const std::size_t count = estimate.landmarkCount();
    if (count > static_cast<std::size_t>(log.landmarkNames.size()))
        throw PluginFault("the filter reports " + std::to_string(count) + " landmarks, which is more than the log has");

    snapshot.landmarks.reserve(count);
    for (std::size_t index = 0; index < count; ++index) {
        api::Landmark landmark;
        estimate.landmark(index, landmark);
        checkLandmarkId(landmark.id, log);
        if (landmark.depthCoordinate >= scaleCount)
            throw PluginFault("a landmark uses a depth coordinate that the filter does not have");
        if (landmark.stateOffset > snapshot.stateSize || landmark.stateSize > snapshot.stateSize - landmark.stateOffset)
            throw PluginFault("a landmark lies past the end of the state");
        snapshot.landmarks.push_back(planarBelief(landmark));
        if (log.camera)
            snapshot.landmarks.back().spatial = std::make_shared<const api::Landmark>(landmark);
    }
    return snapshot;
}

void checkLandmarkId(LandmarkId id, const Log& log)
{
    if (id >= log.landmarkNames.size())
        throw PluginFault("the filter reports landmark " + std::to_string(id) + ", which the log does not have");
}

std::optional<double> trueDepth(LandmarkId id, std::size_t anchorStep, const Log& log)
{
    if (const std::optional<models::Pose3> body = log.truth.body(anchorStep); body && id < log.truth.points.size())
        return (log.truth.points[id] - body->position).norm();
    const std::optional<Eigen::Vector2d> position = log.truth.landmark(id);
    const std::optional<Pose2> pose = log.truth.pose(anchorStep);
    return position && pose ? std::optional((*position - pose->ahead(log.sensorOffset)).norm()) : std::nullopt;
}

} // namespace rhoscope
