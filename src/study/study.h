#pragma once

#include "plan.h"
#include "rhoscope/judge/metrics.h"
#include "rhoscope/judge/verdict.h"

namespace rhoscope {

struct FailedRun {
    std::size_t run = 0;
    std::size_t step = 0;
    Cause cause = Cause::Other;
    QString landmark; ///< empty if none is to blame
    std::optional<std::size_t> onset;
    Eigen::Vector2d place = Eigen::Vector2d::Zero(); ///< of the vehicle

    bool operator==(const FailedRun&) const = default;
};

/// A run of which one verdict or both are not sound.
struct FlaggedRun {
    std::size_t run = 0;
    Word word = Word::Sound;
    Word blindWord = Word::Sound;
    // Of the first of those that is not sound.
    std::size_t step = 0;
    QString reason;
    QString landmark; ///< empty if there is none to look at

    bool operator==(const FlaggedRun&) const = default;
};

/// What surviving runs had at one step.
struct StepMeans {
    std::size_t step = 0;
    std::array<Mean, 3> error; ///< in x, y and heading
    std::array<Mean, 3> variance;
    Mean poseNees;
    Mean stateNees; ///< not divided by anything
    Mean stateRank;
    Mean stateSize;

    bool operator==(const StepMeans&) const = default;

    void add(const StepMeans& more);
};

/// The runs of one case so far, or of one run. Its size grows with the runs or with the steps, never with both.
struct Tally {
    std::size_t runs = 0;
    std::size_t steps = 0;           ///< of a whole run
    std::vector<FailedRun> failures; ///< by the paper's test

    // Of the survivors.
    Mean poseNees;
    Mean squaredError;
    Mean ate;
    Mean scale;
    std::vector<double> mapErrors;
    std::vector<StepMeans> means; ///< at no more than a thousand steps

    double seconds = 0; ///< in the filter; the one thing here that differs between two runs of a study

    std::size_t judged = 0; ///< fewer than `runs` if the study was begun by a version that gave no verdicts
    std::vector<FlaggedRun> flagged;

    void add(const Tally& more);

    std::size_t survivors() const { return runs - failures.size(); }
    std::size_t count(Cause cause) const;
    /// Of the verdicts that `which` picks.
    std::size_t count(Word word, Word FlaggedRun::*which = &FlaggedRun::word) const;
    /// Of the judged runs, those that diverged or failed.
    std::optional<double> lostRate() const;
    /// Null if that run is not there.
    const FailedRun* failureOf(std::size_t run) const;
    const FlaggedRun* flagOf(std::size_t run) const;
    std::optional<double> failureRate() const;
    /// Wilson's 95% interval of that rate.
    std::pair<double, double> failureInterval() const;
    std::optional<double> positionRmse() const;
    /// The median over the runs of each one's median.
    std::optional<double> mapError() const;
};

struct Study {
    StudyPlan plan;
    std::vector<Tally> tallies; ///< by case

    Study() = default;
    /// With no run done. A log has no noise to draw, so it is run once. Throws InputError.
    explicit Study(StudyPlan wanted);

    bool isFinished(std::size_t index) const;
    /// From 0 to 1, which it is exactly once every case has finished.
    double progress() const;

    static bool isStudyFile(const QString& path);
    /// Throws InputError.
    static Study open(const QString& path);
    QByteArray toBytes(const QString& path) const;
};

} // namespace rhoscope
