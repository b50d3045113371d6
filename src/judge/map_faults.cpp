#include "map_faults.h"

#include <map>

namespace rhoscope {

namespace {

struct LandmarkMiss {
    double share;  ///< of its range
    double sigmas; ///< of the filter's own

    bool isPlain() const { return share > 0.25 && sigmas > 5; }
};

/// An anchored landmark is judged in its own depth coordinate, in which it is Gaussian and can be far but vague.
std::optional<LandmarkMiss> missOf(const Outcome& outcome, const MappedLandmark& landmark, std::size_t firstSeen)
{
    constexpr double endless = std::numeric_limits<double>::infinity();
    if (const auto depth = landmark.anchored ? outcome.trueDepth(landmark.id, landmark.anchorStep) : std::nullopt) {
        const DepthScale& scale = outcome.scales[landmark.scale];
        const double ratio = scale.metres(landmark.depth.mean) / *depth;
        const double sigmas = std::abs(scale.value(*depth) - landmark.depth.mean) / landmark.depth.sigma();
        return LandmarkMiss{ratio > 0 ? std::max(ratio, 1 / ratio) - 1 : endless,
                            std::isnan(sigmas) ? endless : sigmas};
    }
    const std::optional<Eigen::Vector3d> point = outcome.truth.point(landmark.id);
    if (!point || (landmark.anchored && !landmark.position.allFinite()))
        return std::nullopt;
    const Eigen::Vector3d seenFrom = outcome.toTruth.transform(outcome.finalPose(firstSeen).position);
    const double distance = (outcome.toTruth.transform(landmark.position) - *point).norm();
    const double sigmas = distance / outcome.toTruth.scale / std::sqrt(landmark.positionVariance);
    return std::isnan(sigmas) ? LandmarkMiss{endless, endless}
                              : LandmarkMiss{distance / (*point - seenFrom).norm(), sigmas};
}

/// By landmark. The last step for one that is never sighted.
std::vector<std::size_t> firstSightings(const Log& log)
{
    std::vector<std::size_t> first(static_cast<std::size_t>(log.landmarkNames.size()), log.size() - 1);
    for (std::size_t index = log.size(); index-- > 0;)
        for (const LandmarkId id : log.sighted(index))
            first[id] = index;
    return first;
}

} // namespace

MapFaults MapFaults::of(const Outcome& outcome)
{
    if (outcome.truth.points.empty())
        return {};
    const std::vector<std::size_t> firstSeen = firstSightings(*outcome.log);
    MapFaults faults;
    std::vector<double> sigmas;
    std::map<LandmarkId, std::optional<std::size_t>> wrongSince;
    double furthest = 0;
    for (const MappedLandmark& landmark : outcome.map) {
        const std::optional<LandmarkMiss> miss = missOf(outcome, landmark, firstSeen[landmark.id]);
        if (!miss)
            continue;
        sigmas.push_back(miss->sigmas);
        if (miss->isPlain())
            wrongSince[landmark.id];
        if (miss->sigmas > furthest) {
            furthest = miss->sigmas;
            faults.first = landmark.id;
        }
    }
    faults.judged = sigmas.size();
    faults.wrong = wrongSince.size();
    faults.usualSigmas = medianOf(sigmas).value_or(0);
    faults.since = firstSeen[faults.first];

    // One that no sample shows to be wrong went so after the last that shows it right.
    std::vector<std::size_t> lastRight = firstSeen;
    for (const MapSample& sample : outcome.samples) {
        for (const MappedLandmark& landmark : sample.landmarks) {
            if (const auto found = wrongSince.find(landmark.id); found != wrongSince.end()) {
                const std::optional<LandmarkMiss> miss = missOf(outcome, landmark, firstSeen[landmark.id]);
                const bool isWrong = miss && miss->isPlain();
                found->second = isWrong ? std::optional(found->second.value_or(sample.step)) : std::nullopt;
                lastRight[landmark.id] = isWrong ? lastRight[landmark.id] : sample.step;
            }
        }
    }
    std::optional<std::size_t> earliest;
    for (const auto& [id, sampled] : wrongSince) {
        if (const std::size_t since = sampled.value_or(lastRight[id]); since < earliest.value_or(since + 1)) {
            earliest = faults.since = since;
            faults.first = id;
        }
    }
    return faults;
}

} // namespace rhoscope
