#pragma once

#include "metrics.h"

namespace rhoscope {

/// Steps of a run, and how many of the things that were counted in them were amiss.
struct Stretch {
    std::size_t first = 0;
    std::size_t last = 0;
    std::size_t amiss = 0;
    std::size_t all = 0;

    /// How many more were amiss than that share of them.
    double excess(double share) const { return static_cast<double>(amiss) - share * static_cast<double>(all); }
    double share() const { return all > 0 ? static_cast<double>(amiss) / static_cast<double>(all) : 0; }
};

/// Counts of what was amiss, step by step.
class StepCounts {
public:
    /// With rising steps.
    void add(std::size_t step, std::size_t amiss, std::size_t all);

    std::size_t all() const { return all_; }

    /// The stretch in which what is amiss most exceeds that share of what was counted. Empty if it nowhere does.
    Stretch worst(double share) const;
    /// The same among those that last to the end.
    Stretch lasting(double share) const;
    /// The worst in which most were amiss, if it holds that share of the whole run, or half as much and lasts to the
    /// end. It also needs `margin` more amiss than half, which keeps chance out of a short run.
    std::optional<Stretch> prevailing(double shareOfRun, double margin) const;
    Stretch whole() const;

private:
    std::vector<Stretch> steps_;
    std::size_t all_ = 0;
};

/// What the data alone show of a run. Nothing here reads the truth.
struct Symptoms {
    // Of updates, by their innovations against the median of a consistent filter's.
    StepCounts large;
    StepCounts huge;
    Mean clippedNis;           ///< in which no outlier counts for much
    std::vector<double> sizes; ///< by step, in sigmas, of which 1 is usual; NaN where there is no update
    StepCounts failing;        ///< by the paper's test

    // Of sightings.
    StepCounts thrownAway;
    /// In the trace's samples: those that the filter's own pose and map miss by far. The host works these out, so they
    /// stand whatever the filter reports.
    StepCounts unexplained;
    std::vector<std::pair<std::size_t, LandmarkId>> misses; ///< those, with their steps

    /// Of the final map: those that the filter is sure lie behind their anchors.
    std::vector<LandmarkId> behind;

    static Symptoms of(const Trace& trace);

    /// The first landmark that is unexplained within it.
    std::optional<LandmarkId> firstMissed(const Stretch& stretch) const;
    /// The median of the sizes.
    double usualSize(const Stretch& stretch) const;
};

/// Whether the filter is sure of a depth that cannot be.
bool isBehindAnchor(const Trace& trace, const MappedLandmark& landmark);

} // namespace rhoscope
