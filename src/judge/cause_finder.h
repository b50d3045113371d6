#pragma once

#include "rhoscope/host/filter_handle.h"
#include "rhoscope/host/snapshot.h"
#include "rhoscope/judge/failure.h"

namespace rhoscope {

/// Follows each landmark through a run, so as to say what caused a failure.
class CauseFinder {
public:
    /// Both must outlive this.
    CauseFinder(const Log& log, const std::vector<DepthScale>& scales);

    /// With the belief at the end of a step.
    void follow(std::size_t step, const Snapshot& snapshot);

    /// As of the last step followed.
    bool isNegative(LandmarkId id) const { return tracks_[id].negativeSince.has_value(); }

    /// For a step that failed, before it is followed. Of several suspects the one with the largest innovation is named.
    Failure explain(std::size_t step, const api::StepResult& result,
                    std::span<const api::Innovation> innovations) const;

private:
    struct Track {
        bool anchored = false;
        std::optional<std::size_t> negativeSince;
        std::optional<std::size_t> pulledInAt;
    };

    bool isPulledIn(std::size_t step, const BodyBelief& pose, const LandmarkBelief& landmark) const;

    const Log& log_;
    const std::vector<DepthScale>& scales_;
    std::vector<Track> tracks_;
};

} // namespace rhoscope
