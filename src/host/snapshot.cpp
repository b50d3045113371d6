#include "rhoscope/host/snapshot.h"

#include "rhoscope/core/limits.h"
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

void checkStates(std::size_t offset, std::size_t size, std::size_t stateSize, const char* what)
{
    if (offset > stateSize || size > stateSize - offset)
        throw PluginFault(std::string(what) + " lies past the end of the state");
}

void checkLandmark(const api::Landmark& landmark, const Log& log, std::size_t scaleCount, std::size_t stateSize)
{
    checkLandmarkId(landmark.id, log);
    if (landmark.depthCoordinate >= scaleCount)
        throw PluginFault("a landmark uses a depth coordinate that the filter does not have");
    checkStates(landmark.stateOffset, landmark.stateSize, stateSize, "a landmark");
}

std::vector<LandmarkBelief> membersOf(LandmarkId id, const api::Mixtures& mixtures, std::size_t scaleCount)
{
    constexpr std::size_t most = 10'000;
    std::vector<LandmarkBelief> members;
    double sum = 0;
    for (api::Member member; mixtures.member(id, members.size(), member); member = {}) {
        if (members.size() == most)
            throw PluginFault("a landmark has more than " + std::to_string(most) + " members");
        if (member.landmark.depthCoordinate >= scaleCount)
            throw PluginFault("a member of a landmark uses a depth coordinate that the filter does not have");
        if (!(member.weight >= 0))
            throw PluginFault("a member of a landmark has a weight that is negative, or no number");
        member.landmark.id = id;
        members.push_back(planarBelief(member.landmark));
        sum += members.back().weight = member.weight;
    }
    if (!members.empty() && !(sum > 0 && std::isfinite(sum)))
        throw PluginFault("the weights of a landmark's members have no positive, finite sum");
    for (LandmarkBelief& member : members)
        member.weight /= sum;
    return members;
}

std::vector<api::WaitingRay> raysOf(const api::WaitingRays& waiting, const Log& log)
{
    std::vector<api::WaitingRay> rays;
    for (api::WaitingRay ray; waiting.ray(rays.size(), ray); ray = {}) {
        if (rays.size() == limits::sightings)
            throw PluginFault("the filter reports more waiting rays than a log can have sightings");
        checkLandmarkId(ray.landmark, log);
        rays.push_back(ray);
    }
    return rays;
}

std::vector<NamedStates> partsOf(const api::StateLayout& layout, const Log& log, std::size_t stateSize)
{
    std::vector<NamedStates> parts;
    for (api::StatePart part; layout.part(parts.size(), part); part = {}) {
        if (parts.size() == stateSize)
            throw PluginFault("the layout has more parts than the state has rows");
        checkStates(part.offset, part.size, stateSize, "a part of the layout");
        NamedStates& named = parts.emplace_back(NamedStates{part.offset, part.size, fromUtf8(part.name)});
        if (part.isOfLandmark) {
            checkLandmarkId(part.landmark, log);
            named.landmark = part.landmark;
            named.name += (named.name.isEmpty() ? "" : " of ") + log.name(part.landmark);
        }
        if (part.isOfStep)
            named.name += QString(" at step %1").arg(part.step);
    }
    return parts;
}

} // namespace

BeliefExtensions BeliefExtensions::of(FilterHandle& filter)
{
    return {filter.extension<api::Mixtures>(), filter.extension<api::WaitingRays>(),
            filter.extension<api::StateLayout>()};
}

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

NamedStates Snapshot::statesAt(std::size_t row, const Log& log) const
{
    for (const NamedStates& part : layout)
        if (row - part.offset < part.size)
            return part;
    for (const LandmarkBelief& landmark : landmarks)
        if (row - landmark.stateOffset < landmark.stateSize)
            return {landmark.stateOffset, landmark.stateSize, log.name(landmark.id), landmark.id};
    return {.name = "vehicle"};
}

Snapshot Snapshot::of(const api::Estimate& estimate, const Log& log, std::size_t scaleCount,
                      const BeliefExtensions& extensions)
{
    Snapshot snapshot{.pose = BodyBelief::of(estimate, log),
                      .stateSize = estimate.stateSize(),
                      .undetermined = fromUtf8(estimate.undetermined())};
    snapshot.landmarks.reserve(std::min<std::size_t>(estimate.landmarkCount(), log.landmarkNames.size()));
    forEachLandmark(estimate, log, scaleCount, [&](const api::Landmark& landmark) {
        LandmarkBelief& added = snapshot.add(landmark);
        if (extensions.mixtures)
            added.members = membersOf(landmark.id, *extensions.mixtures, scaleCount);
    });
    if (extensions.waiting)
        snapshot.waiting = raysOf(*extensions.waiting, log);
    if (extensions.layout)
        snapshot.layout = partsOf(*extensions.layout, log, snapshot.stateSize);
    return snapshot;
}

Snapshot Snapshot::ofActive(const api::Estimate& estimate, const api::ActiveLandmarks* active, const Log& log,
                            std::size_t scaleCount)
{
    if (!active || !active->hasPassive())
        return of(estimate, log, scaleCount);
    Snapshot snapshot{.pose = BodyBelief::of(estimate, log), .stateSize = estimate.stateSize()};
    forEachActiveLandmark(estimate, active, log, scaleCount,
                          [&](const api::Landmark& landmark) { snapshot.add(landmark); });
    return snapshot;
}

LandmarkBelief& Snapshot::add(const api::Landmark& landmark)
{
    LandmarkBelief& added = landmarks.emplace_back(planarBelief(landmark));
    if (pose.spatial)
        added.spatial = std::make_shared<const api::Landmark>(landmark);
    return added;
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
        checkLandmark(landmark, log, scaleCount, stateSize);
        visit(landmark);
    }
}

void forEachActiveLandmark(const api::Estimate& estimate, const api::ActiveLandmarks* active, const Log& log,
                           std::size_t scaleCount, const std::function<void(const api::Landmark&)>& visit)
{
    if (!active || !active->hasPassive())
        return forEachLandmark(estimate, log, scaleCount, visit);
    const std::size_t stateSize = estimate.stateSize();
    std::size_t index = 0;
    for (api::Landmark landmark; active->activeLandmark(index, landmark); landmark = {}) {
        if (++index > static_cast<std::size_t>(log.landmarkNames.size()))
            throw PluginFault("the filter reports more active landmarks than the log has");
        checkLandmark(landmark, log, scaleCount, stateSize);
        visit(landmark);
    }
}

void checkLandmarkId(LandmarkId id, const Log& log)
{
    if (id >= log.landmarkNames.size())
        throw PluginFault("the filter reports landmark " + std::to_string(id) + ", which the log does not have");
}

} // namespace rhoscope
