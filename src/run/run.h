#pragma once

#include "rhoscope/models/rigid_fit.h"
#include "rhoscope/run/checkpoints.h"
#include "rhoscope/run/failure.h"
#include "rhoscope/run/filter_spec.h"
#include "rhoscope/run/snapshot.h"

#include <map>

namespace rhoscope {

struct StepRecord {
    PoseBelief pose;
    api::StepResult result;
    std::size_t stateSize = 0;
};

struct Event {
    enum class Kind {
        NegativeDepth, ///< an update took a depth that was not negative to the forbidden side
        Conversion,
        Skip,   ///< an update was undone
        Failure ///< the first of one or more updates in a row that fail
    };

    std::size_t step;
    Kind kind;
    std::optional<LandmarkId> landmark;
};

/// A landmark's depth at the end of a step.
struct DepthSample {
    std::uint32_t step;
    std::uint32_t anchorStep;
    std::uint32_t scale;
    models::Gaussian depth;
};

struct Alignment {
    models::Similarity toTruth;
    double ate;
    std::optional<double> scale; ///< the estimate's size over the truth's, if it claims to know its scale
};

/// One of a smoother's beliefs about the whole trajectory.
struct Answer {
    QString name;
    std::vector<models::Pose3> poses;
    std::optional<double> ate;
    std::optional<double> scale;
};

/// The one series that the host adds itself, since it takes the truth.
inline constexpr const char* scaleSeriesName = "scale, of the run so far over the truth";

/// A number that was reported along the run.
struct Series {
    QString name;
    QString unit;
    std::vector<Eigen::Vector2d> points; ///< step and value
};

/// A filter's way through a log. It keeps a little of every step; the rest comes from a replay.
struct Run {
    std::shared_ptr<const Log> log;
    FilterSpec filter;
    std::vector<DepthScale> scales;

    std::vector<StepRecord> steps;  ///< never empty; fewer than the log's if the filter could not go on
    std::vector<Event> events;      ///< by step
    std::optional<Failure> failure; ///< the first
    Snapshot last;
    std::vector<Answer> answers;
    std::vector<Series> quantities;
    bool knowsScale = true;
    bool hasRows = false;               ///< of a square-root information matrix, at its end
    std::vector<models::Pose3> revised; ///< a smoother's final belief about every step; empty for a filter

    /// The log's. A planar one is moved to the frame of this run. A camera's stays where it is, since it has the true
    /// unit and the true up, and the run is shown through `toTruth`.
    Truth truth;
    models::Similarity toTruth;
    std::optional<double> scale; ///< as in Alignment
    std::optional<double> ate;   ///< metres; needs truth, and a run that reached the end

    // Only in a replayable run.
    Checkpoints checkpoints;
    std::vector<std::vector<DepthSample>> depthHistory; ///< by landmark

    // Only in a comparison.
    QString label;
    std::size_t series = 0; ///< its place in the comparison, where the main run is 0
    std::vector<Run> rivals;
    std::map<std::size_t, QString> rivalProblems; ///< by that place, why one could not run

    bool reachedEnd() const { return steps.size() == log->size() && steps.back().pose.isFinite(); }

    /// The estimate of each step at its own time, as far as they are finite.
    std::vector<models::Pose3> currentPoses() const;
    /// The same, unless it has been revised.
    std::vector<models::Pose3> trajectory() const { return revised.empty() ? currentPoses() : revised; }
    /// In the run's own unit of length.
    std::optional<double> trueDepth(LandmarkId id, std::size_t anchorStep) const;

    /// The nearest event of a kind after `step`, or before it. Null if there is none.
    const Event* nextEvent(Event::Kind kind, std::size_t step) const;
    const Event* previousEvent(Event::Kind kind, std::size_t step) const;
    const Event* firstEvent(Event::Kind kind) const;
    std::span<const Event> eventsAt(std::size_t step) const;
};

} // namespace rhoscope
