#pragma once

#include "alignment.h"
#include "metrics.h"
#include "verdict.h"

namespace rhoscope {

/// The errors need truth, and a run that reached the end.
struct RunSummary {
    Mean poseNees;
    Mean squaredError;              ///< of the position
    std::optional<double> mapError; ///< the median distance of the final landmarks from the truth
    std::optional<double> nis;
    std::size_t stepsWithTruth = 0;
    QString truthWarning; ///< a sentence on what makes those errors less than they seem
    SightingCounts sightings;
};

/// A trace, and what the judge makes of it.
struct Outcome : Trace {
    /// The log's, as it is shown: moved to the frame of this run, or where it is with the run shown through `toTruth`.
    Truth truth;
    models::Similarity toTruth;
    std::optional<Alignment> fit; ///< to the log's own truth
    Footing footing;

    std::optional<double> ate;   ///< metres; needs true poses, and a run that reached the end
    std::optional<double> scale; ///< as in Alignment
    RunSummary summary;
    std::vector<double> nees; ///< by step; NaN where there is none

    Verdict verdict;      ///< with the truth, where there is any
    Verdict blindVerdict; ///< from the data alone

    /// An estimate of that step less the truth, along the axes and in the unit in which the run is shown.
    std::optional<PoseVector> poseError(std::size_t step, const models::Pose3& estimate) const;
    /// What the filter took the variances of that error to be.
    PoseVector poseVariances(std::size_t step) const;
    /// Of a PoseVector. They are the position's where the truth has no attitudes.
    std::span<const std::size_t> neesAxes() const;
    /// "pose", "attitude" or "position"
    QString neesSubject() const;

    /// In the run's own unit of length.
    std::optional<double> trueDepth(LandmarkId id, std::size_t anchorStep) const;
};

/// Fills in all but the trace. `failures` has the first of each stretch of failing updates, where their causes are
/// known. They add to what a verdict says, and never change its word or its step.
void judge(Outcome& outcome, std::span<const Failure> failures = {});

} // namespace rhoscope
