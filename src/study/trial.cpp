#include "trial.h"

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
        const PoseBelief pose = PoseBelief::of(filter_->estimate());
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

    void judgeMap()
    {
        const Snapshot last = Snapshot::of(filter_->estimate(), log_, filter_->depthCoordinateCount());
        if (pairs_.empty())
            return;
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

/// By running it again under the eye that the window has, so that the two name the same step and cause.
FailedRun diagnose(const std::shared_ptr<const Log>& log, const FilterFactory& factory, std::size_t step,
                   const Progress& progress)
{
    const Run again = recordRun(log, factory, Keep::UntilFailure, progress);
    const Failure failure = again.failure.value_or(Failure{step, Cause::PluginError});
    const Pose2 pose = log->truth.sharesFrame ? log->truth.pose(failure.step).value_or(log->start)
                                              : again.steps[std::max<std::size_t>(again.steps.size(), 2) - 2].pose.mean;
    return {.step = failure.step,
            .cause = failure.cause,
            .landmark = failure.landmark ? log->name(*failure.landmark) : QString(),
            .onset = failure.onset,
            .place = pose.position.allFinite() ? pose.position : log->start.position};
}

} // namespace

Tally runTrial(const StudyPlan& plan, const std::shared_ptr<const Log>& log, const FilterFactory& factory,
               std::size_t run, const Progress& progress)
{
    Trial trial(plan, *log, factory);
    std::size_t step = 0;
    for (bool sound = true; step < log->size(); ++step) {
        progress.report(step, log->size());
        if (faultOf([&] { sound = trial.takeStep(step); }) || !sound)
            break;
    }

    Tally tally = std::move(trial.tally());
    if (step < log->size()) {
        tally = {.failures = {diagnose(log, factory, step, progress)}, .seconds = tally.seconds};
        tally.failures.front().run = run;
    }
    tally.runs = 1;
    tally.steps = log->size();
    return tally;
}

} // namespace rhoscope
