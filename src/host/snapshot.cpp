#include "rhoscope/host/snapshot.h"

#include "rhoscope/core/number.h"
#include "rhoscope/host/filter_handle.h"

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

BodyBelief BodyBelief::of(const api::Estimate& estimate, const Log& log)
{
    api::PoseBelief pose;
    estimate.pose(pose);
    BodyBelief belief{log.type().fromAbove(log, pose.mean),
                      gather<6>(pose.covariance.data(), api::PoseBelief::planarAxes)};
    if (log.type().traits().dimensions == 3)
        belief.spatial =
            std::make_shared<const Spatial>(Spatial{bodyOf(pose.mean), PoseCovariance(pose.covariance.data())});
    return belief;
}

PoseCovariance BodyBelief::bodyCovariance() const
{
    if (spatial)
        return spatial->covariance;
    PoseCovariance result = PoseCovariance::Zero();
    result(api::PoseBelief::planarAxes, api::PoseBelief::planarAxes) = covariance;
    return result;
}

Eigen::Vector3d LandmarkBelief::point() const
{
    return {position.x(), position.y(), spatial ? spatial->position[2] : 0};
}

const LandmarkBelief* Snapshot::find(LandmarkId id) const
{
    const auto found = std::ranges::find(landmarks, id, &LandmarkBelief::id);
    return found == landmarks.end() ? nullptr : &*found;
}

Snapshot Snapshot::of(const api::Estimate& estimate, const Log& log, std::size_t scaleCount)
{
    Snapshot snapshot{.pose = BodyBelief::of(estimate, log),
                      .stateSize = estimate.stateSize(),
                      .undetermined = fromUtf8(estimate.undetermined())};
    snapshot.landmarks.reserve(std::min<std::size_t>(estimate.landmarkCount(), log.landmarkNames.size()));
    forEachLandmark(estimate, log, scaleCount, [&](const api::Landmark& landmark) {
        snapshot.landmarks.push_back(planarBelief(landmark));
        if (snapshot.pose.spatial)
            snapshot.landmarks.back().spatial = std::make_shared<const api::Landmark>(landmark);
    });
    return snapshot;
}

void forEachLandmark(const api::Estimate& estimate, const Log& log, std::size_t scaleCount,
                     const std::function<void(const api::Landmark&)>& visit)
{
    const std::size_t count = estimate.landmarkCount();
    if (count > static_cast<std::size_t>(log.landmarkNames.size()))
        throw PluginFault("the filter reports " + std::to_string(count) + " landmarks, which is more than the log has");

    const std::size_t stateSize = estimate.stateSize();
    for (std::size_t index = 0; index < count; ++index) {
        api::Landmark landmark;
        estimate.landmark(index, landmark);
        checkLandmarkId(landmark.id, log);
        if (landmark.depthCoordinate >= scaleCount)
            throw PluginFault("a landmark uses a depth coordinate that the filter does not have");
        if (landmark.stateOffset > stateSize || landmark.stateSize > stateSize - landmark.stateOffset)
            throw PluginFault("a landmark lies past the end of the state");
        visit(landmark);
    }
}

void checkLandmarkId(LandmarkId id, const Log& log)
{
    if (id >= log.landmarkNames.size())
        throw PluginFault("the filter reports landmark " + std::to_string(id) + ", which the log does not have");
}

} // namespace rhoscope
