#include "trial.h"

#include "rhoscope/run/alignment.h"
#include "rhoscope/run/metrics.h"
#include "rhoscope/run/recorder.h"
#include "state_nees.h"

#include <chrono>

namespace rhoscope {

namespace {

/// Steps a filter with no observer, which is several times as fast as recording it.
class Trial {
public:
    Trial(const StudyPlan& plan, const Log& log, const FilterFactory& factory)
        : plan_(plan), log_(log), filter_(factory.create(log)), stride_((log.size() + 999) / 1000),
          stateStride_(stride_ * ((log.size() / stride_ + 49) / 50))
    {
    }

    /// False at a failure.
    bool takeStep(std::size_t step)
    {
        const auto start = std::chrono::steady_clock::now();
        const api::StepResult result = filter_.step(log_.step(step));
        tally_.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        const PoseBelief pose = PoseBelief::of(filter_->estimate(), log_);
        if (isFailure(result) || !pose.isFinite())
            return false;
        if (const std::optional<Pose2> truth = log_.truth.pose(step))
            judge(step, pose, *truth);
        if (step + 1 == log_.size())
            judgeMap();
        return true;
    }

    Tally& tally() { return tally_; }

private:
    void judge(std::size_t step, const PoseBelief& pose, const Pose2& truth)
    {
        pairs_.push_back({truth.position, pose.mean.position});
        if (!log_.truth.sharesFrame)
            return;
        const Eigen::Vector3d error = models::difference(pose.mean, truth);
        Mean nees;
        if (step >= firstJudgedStep) {
            tally_.squaredError.add(error.head<2>().squaredNorm());
            if (const std::optional<double> value = poseNees(pose, truth))
                nees.add(*value);
            tally_.poseNees.add(nees);
        }
        if (step % stride_ != 0 || plan_.danger)
            return;

        StepMeans& means = tally_.means.emplace_back(StepMeans{.step = step, .poseNees = nees});
        for (int axis = 0; axis < 3; ++axis) {
            means.error[axis].add(error[axis]);
            means.variance[axis].add(pose.covariance(axis, axis));
        }
        means.stateSize.add(static_cast<double>(filter_->estimate().stateSize()));
        if (plan_.stateNees && step % stateStride_ == 0 && step > 0) {
            if (const std::optional<StateNees> state = stateNees(filter_->estimate(), log_, step, scales())) {
                means.stateNees.add(state->value);
                means.stateRank.add(static_cast<double>(state->rank));
            }
        }
    }

    /// A smoother's errors are those of its final trajectory.
    void revise()
    {
        api::Pose pose;
        if (!filter_->estimate().pastPose(0, pose))
            return;
        pairs_.clear();
        tally_.squaredError = {};
        for (std::size_t step = 0; step < log_.size() && filter_->estimate().pastPose(step, pose); ++step) {
            if (const std::optional<Pose2> truth = log_.truth.pose(step)) {
                pairs_.push_back({truth->position, {pose.position[0], pose.position[1]}});
                if (log_.truth.sharesFrame && step >= firstJudgedStep)
                    tally_.squaredError.add((pairs_.back().to - truth->position).squaredNorm());
            }
        }
    }

    void judgeMap()
    {
        const Snapshot last = Snapshot::of(filter_->estimate(), log_, filter_->depthCoordinateCount());
        if (pairs_.empty())
            return;
        revise();
        const models::RigidFit fit = models::fitRigid(pairs_);
        tally_.ate.add(fit.rms);
        if (const auto error =
                mapError(last, log_.truth.sharesFrame ? log_.truth : log_.truth.transformed(fit.transform)))
            tally_.mapErrors.push_back(*error);
    }

    const std::vector<DepthScale>& scales()
    {
        if (scales_.empty())
            scales_ = DepthScale::allOf(std::make_shared<const FilterHandle>(filter_));
        return scales_;
    }

    const StudyPlan& plan_;
    const Log& log_;
    FilterHandle filter_;
    std::size_t stride_;
    std::size_t stateStride_;
    std::vector<DepthScale> scales_;
    std::vector<models::PointPair> pairs_;
    Tally tally_;
};

FailedRun failedRunOf(const Run& again, const Failure& failure)
{
    const std::shared_ptr<const Log>& log = again.log;
    const Pose2 pose = log->truth.sharesFrame ? log->truth.pose(failure.step).value_or(log->start)
                                              : again.steps[std::max<std::size_t>(again.steps.size(), 2) - 2].pose.mean;
    return {.step = failure.step,
            .cause = failure.cause,
            .landmark = failure.landmark ? log->name(*failure.landmark) : QString(),
            .onset = failure.onset,
            .place = pose.position.allFinite() ? pose.position : log->start.position};
}

Tally planarTrial(const StudyPlan& plan, const std::shared_ptr<const Log>& log, const FilterFactory& factory,
                  const Progress& progress)
{
    Trial trial(plan, *log, factory);
    for (std::size_t step = 0; step < log->size(); ++step) {
        progress.report(step, log->size());
        if (bool sound = true; faultOf([&] { sound = trial.takeStep(step); }) || !sound) {
            // It is run again under the eye that the window has, so that the two name the same step and cause.
            const Run again = recordRun(log, factory, Keep::UntilFailure, progress);
            return {.failures = {failedRunOf(again, again.failure.value_or(Failure{step, Cause::PluginError}))},
                    .seconds = trial.tally().seconds};
        }
    }
    return std::move(trial.tally());
}

/// A camera's errors are known only once its whole run has been fitted to the truth.
Tally cameraTrial(const StudyPlan& plan, const std::shared_ptr<const Log>& log, const FilterFactory& factory,
                  const Progress& progress)
{
    const auto start = std::chrono::steady_clock::now();
    const Run run = recordRun(log, factory, Keep::UntilFailure, progress);
    Tally tally{.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
    if (run.failure) {
        tally.failures = {failedRunOf(run, *run.failure)};
        return tally;
    }
    const auto add = [](Mean& mean, std::optional<double> value) { mean.add({value.value_or(0), value ? 1U : 0U}); };
    const RunSummary summary = summarise(run);
    add(tally.ate, run.ate);
    add(tally.scale, run.scale);
    add(tally.poseNees, summary.poseNees);
    if (summary.positionRmse)
        tally.squaredError.add(*summary.positionRmse * *summary.positionRmse);
    if (summary.mapError)
        tally.mapErrors.push_back(*summary.mapError);

    for (std::size_t step = 0; step < log->size() && run.truth.sharesFrame && !plan.danger;
         step += (log->size() + 999) / 1000) {
        StepMeans& means = tally.means.emplace_back(StepMeans{.step = step});
        const PoseVector error = poseError(run, step, run.steps[step].pose.body()).value();
        for (std::size_t axis = 0; axis < 3; ++axis) {
            means.error[axis].add(error[api::PoseBelief::planarAxes[axis]]);
            means.variance[axis].add(poseVariances(run, step)[api::PoseBelief::planarAxes[axis]]);
        }
        add(means.poseNees, step >= firstJudgedStep ? poseNees(run, step) : std::nullopt);
        means.stateSize.add(static_cast<double>(run.steps[step].stateSize));
    }
    return tally;
}

} // namespace

Tally runTrial(const StudyPlan& plan, const std::shared_ptr<const Log>& log, const FilterFactory& factory,
               std::size_t run, const Progress& progress)
{
    Tally tally = (log->camera ? cameraTrial : planarTrial)(plan, log, factory, progress);
    for (FailedRun& failure : tally.failures)
        failure.run = run;
    tally.runs = 1;
    tally.steps = log->size();
    return tally;
}

} // namespace rhoscope
