#pragma once

#include "trace.h"

namespace rhoscope {

/// The first step that counts towards an average. Before it the pose's covariance is singular, or nearly.
inline constexpr std::size_t firstJudgedStep = 5;

/// A sum that knows how many it holds.
struct Mean {
    double sum = 0;
    std::size_t count = 0;

    bool operator==(const Mean&) const = default;

    void add(double value) { add({value, 1}); }
    void add(const Mean& more);
    std::optional<double> value() const;
    std::optional<double> root() const;
};

std::optional<double> medianOf(std::vector<double> values);

/// e'P^-1 e over those axes, divided by their number, so that 1 is ideal. Empty where P is singular.
std::optional<double> neesOver(const PoseVector& error, const PoseCovariance& covariance,
                               std::span<const std::size_t> axes);

/// The same of a belief in the truth's frame, over the axes that count for that kind of log.
std::optional<double> poseNees(const LogType& type, const BodyBelief& belief, const models::Pose3& truth);

/// The median distance of the landmarks from the truth.
std::optional<double> mapError(std::span<const MappedLandmark> map, const Truth& truth,
                               const models::Similarity& toTruth);

struct SightingCounts {
    std::size_t used = 0;
    std::size_t added = 0;
    std::size_t gated = 0;
    std::size_t skipped = 0;
    std::size_t ignored = 0;
    std::size_t longestSkip = 0; ///< the most updates in a row that were thrown away

    static SightingCounts of(const Trace& trace);
};

/// The squared Mahalanobis lengths of all the innovations, per degree of freedom.
std::optional<double> meanNis(const Trace& trace);

} // namespace rhoscope
