#pragma once

#include "rhoscope/host/filter_spec.h"
#include "rhoscope/judge/outliers.h"
#include "rhoscope/record/checkpoints.h"

#include <map>

namespace rhoscope {

enum class EventKind {
    NegativeDepth, ///< an update took a depth that was not negative to the forbidden side
    Conversion,
    Skip,    ///< an update was undone
    Failure, ///< the first of one or more updates in a row that fail
    Outlier, ///< a sighting far from its prediction, which the filter survived
    Closure  ///< the filter reported a stage named "Close"
};

struct Event {
    std::size_t step;
    EventKind kind;
    std::optional<LandmarkId> landmark;
};

/// A landmark's depth at the end of a step.
struct DepthSample {
    std::uint32_t step;
    std::uint32_t anchorStep;
    std::uint32_t scale;
    models::Gaussian depth;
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

/// What a filter printed in one step.
struct Printed {
    std::size_t step;
    QString text;

    QStringList lines() const { return (text.endsWith('\n') ? text.chopped(1) : text).split('\n'); }
};

/// A filter's way through a log. It keeps a little of every step; the rest comes from a replay.
struct Run : Outcome {
    FilterSpec filter;

    std::vector<Event> events;      ///< by step
    std::optional<Failure> failure; ///< the first, by the paper's test
    std::vector<Outlier> outliers;  ///< by step
    Snapshot last;
    std::vector<Answer> answers;
    std::vector<Series> quantities;
    std::vector<Printed> output; ///< by step
    bool hasRows = false;        ///< of a square-root information matrix, at its end

    // Only in a replayable run.
    Checkpoints checkpoints;
    std::vector<std::vector<DepthSample>> depthHistory; ///< by landmark

    // Only in a comparison.
    QString label;
    std::size_t series = 0; ///< its place in the comparison, where the main run is 0
    std::vector<Run> rivals;
    std::map<std::size_t, QString> rivalProblems; ///< by that place, why one could not run
    /// Of a rival whose log has other steps: its own for each of the main run's. Otherwise empty.
    std::vector<std::size_t> stepsBesideMain;

    /// Of a rival, the step of its log that stands beside that of the main run, and the way back.
    std::size_t stepBeside(std::size_t mainStep) const;
    std::size_t mainStepOf(std::size_t step) const;
    /// The landmark of this run's log that has the same name as that one of `other`.
    std::optional<LandmarkId> sameLandmark(const Run& other, std::optional<LandmarkId> id) const;

    /// The nearest event of a kind after `step`, or before it. Null if there is none.
    const Event* nextEvent(EventKind kind, std::size_t step) const;
    const Event* previousEvent(EventKind kind, std::size_t step) const;
    const Event* firstEvent(EventKind kind) const;
    std::span<const Event> eventsAt(std::size_t step) const;
    std::span<const Outlier> outliersAt(std::size_t step) const;
};

} // namespace rhoscope
