#pragma once

#include "rhoscope/models/rigid_fit.h"
#include "rhoscope/run/run.h"

namespace rhoscope {

/// The first step that counts towards an average. Before it the pose's covariance is singular, or nearly.
inline constexpr std::size_t firstJudgedStep = 5;

/// e'P^-1 e / 3, of which 1 is ideal. Empty where P is singular.
std::optional<double> poseNees(const PoseBelief& belief, const Pose2& truth);

/// The same of a camera's attitude.
std::optional<double> attitudeNees(const PoseBelief& belief, const models::Pose3& truth);
/// The same of a step of a run whose truth shares its frame. A camera's is of its attitude alone, which has no scale.
std::optional<double> poseNees(const Run& run, std::size_t step);

std::optional<double> medianOf(std::vector<double> values);

/// The median distance of the landmarks from the truth.
std::optional<double> mapError(const Snapshot& belief, const Truth& truth, const models::Similarity& toTruth = {});

struct SightingCounts {
    std::size_t used = 0;
    std::size_t added = 0;
    std::size_t gated = 0;
    std::size_t skipped = 0;
    std::size_t ignored = 0;
    std::size_t longestSkip = 0; ///< the most updates in a row that were thrown away
};

/// The errors need truth in the filter's own frame, and a run that reached the end.
struct RunSummary {
    std::optional<double> poseNees;
    std::optional<double> positionRmse;
    std::optional<double> mapError; ///< the median distance of the final landmarks from the truth
    SightingCounts sightings;
};

RunSummary summarise(const Run& run);

} // namespace rhoscope
