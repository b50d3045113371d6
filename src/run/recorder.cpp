#include "rhoscope/run/recorder.h"

#include "rhoscope/run/diagnosis.h"
#include "rhoscope/run/metrics.h"

#include <algorithm>

namespace rhoscope {
namespace {

/// Every depth is sampled at every step until that would take about this many samples. Sightings always are.
constexpr std::size_t historyBudget = 2'000'000;

class Recorder final : public api::Observer {
public:
    Recorder(Run& run, FilterHandle filter, Keep keep)
        : run_(run), log_(*run.log), filter_(std::move(filter)), keep_(keep), diagnosis_(log_, run.scales),
          historyStride_(1 + log_.size() * log_.sightedLandmarkCount() / historyBudget)
    {
        if (keep_ == Keep::Replay)
            run_.depthHistory.resize(static_cast<std::size_t>(log_.landmarkNames.size()));
    }

    /// False if no step can follow.
    bool takeStep(std::size_t index)
    {
        step_ = index;
        const std::optional<QString> fault = faultOf([this] { recordStep(); });
        if (fault) {
            const Pose2 nowhere{{api::none, api::none}, api::none};
            run_.steps.resize(step_);
            run_.steps.push_back({.pose = {nowhere}, .result = {.health = api::Health::NotFinite}});
            fail({.step = step_, .cause = Cause::PluginError, .detail = *fault});
        }
        return run_.steps.back().result.health != api::Health::NotFinite &&
               !(keep_ == Keep::UntilFailure && run_.failure);
    }

    void turnTo(const Branch& branch)
    {
        filter_ = branch.factory.branch(filter_, run_.filter.name, log_);
        run_.filter = branch.factory.spec();
        if (keep_ == Keep::Replay)
            run_.checkpoints.pin(branch.step, filter_);
    }

    void stage(const api::StageReport& report, const api::Estimate& estimate) override
    {
        for (const api::Innovation& innovation : report.innovations) {
            checkLandmarkId(innovation.landmark, log_);
            innovations_.push_back(innovation);
        }
        if (report.stage == api::Stage::Update)
            noteNegativeDepths(Snapshot::of(estimate, log_, run_.scales.size()));
        if (report.stage == api::Stage::Convert) {
            for (const LandmarkId id : report.landmarks) {
                checkLandmarkId(id, log_);
                run_.events.push_back({step_, Event::Kind::Conversion, id});
            }
        }
    }

private:
    void recordStep()
    {
        if (keep_ == Keep::Replay)
            run_.checkpoints.offer(step_, filter_);
        innovations_.clear();
        const api::Step step = log_.step(step_);
        api::StepResult result = filter_.step(step, this);

        const api::Estimate& estimate = filter_->estimate();
        const PoseBelief pose = PoseBelief::of(estimate);
        if (!pose.isFinite())
            result.health = api::Health::NotFinite;
        run_.steps.push_back({pose, result, estimate.stateSize()});
        if (result.skipped > 0 && result.health == api::Health::Sound)
            run_.events.push_back({step_, Event::Kind::Skip});
        if (isFailure(result) && (!failing_ || result.health == api::Health::NotFinite))
            fail(diagnosis_.explain(step_, result, innovations_));
        failing_ = isFailure(result) || (failing_ && result.degreesOfFreedom == 0);

        if (!step.bearings.empty() || step.last || result.health == api::Health::NotFinite) {
            run_.last = Snapshot::of(estimate, log_, run_.scales.size());
            diagnosis_.follow(step_, run_.last);
            if (keep_ == Keep::Replay)
                sampleDepths(step);
        }
        if (step.last)
            takeRevisedPoses(estimate);
    }

    void fail(const Failure& failure)
    {
        run_.events.push_back({step_, Event::Kind::Failure, failure.landmark});
        if (!run_.failure)
            run_.failure = failure;
    }

    /// The one that is most surely negative comes first.
    void noteNegativeDepths(Snapshot snapshot)
    {
        std::erase_if(snapshot.landmarks, [&](const LandmarkBelief& landmark) {
            return !run_.scales[landmark.scale].forbids(landmark.depth.mean) || diagnosis_.isNegative(landmark.id);
        });
        std::ranges::stable_sort(snapshot.landmarks, {}, [&](const LandmarkBelief& landmark) {
            const double sigmas =
                (landmark.depth.mean - run_.scales[landmark.scale].lowerBound) / landmark.depth.sigma();
            return std::isnan(sigmas) ? 0 : sigmas;
        });
        for (const LandmarkBelief& landmark : snapshot.landmarks)
            run_.events.push_back({step_, Event::Kind::NegativeDepth, landmark.id});
    }

    void sampleDepths(const api::Step& step)
    {
        const bool all = step.last || step_ >= nextFullSample_;
        if (all)
            nextFullSample_ = step_ + historyStride_;
        for (const LandmarkBelief& landmark : run_.last.landmarks)
            if (all || std::ranges::count(step.bearings, landmark.id, &api::Bearing::landmark) > 0)
                run_.depthHistory[landmark.id].push_back({static_cast<std::uint32_t>(step_),
                                                          static_cast<std::uint32_t>(landmark.anchorStep),
                                                          landmark.scale, landmark.depth});
    }

    void takeRevisedPoses(const api::Estimate& estimate)
    {
        api::Pose pose;
        for (std::size_t step = 0; step < log_.size() && estimate.pastPose(step, pose); ++step)
            run_.revised.push_back({{pose.position[0], pose.position[1]}, pose.rotation[2]});
        if (run_.revised.size() < log_.size())
            run_.revised.clear();
    }

    Run& run_;
    const Log& log_;
    FilterHandle filter_;
    Keep keep_;
    Diagnosis diagnosis_;
    std::size_t historyStride_;
    std::size_t nextFullSample_ = 0;
    std::size_t step_ = 0;
    bool failing_ = false;
    std::vector<api::Innovation> innovations_;
};

} // namespace

Run recordRun(std::shared_ptr<const Log> log, const FilterFactory& factory, Keep keep, const Progress& progress,
              const Branch* branch)
{
    Run run{.log = std::move(log), .filter = factory.spec()};
    const auto untouched = std::make_shared<const FilterHandle>(factory.create(*run.log));
    const std::optional<QString> fault = faultOf([&] {
        run.scales = DepthScale::allOf(untouched);
        if (keep == Keep::Replay)
            run.checkpoints.offer(0, *untouched);
    });
    if (fault)
        throw InputError("filter " + run.filter.name + ": " + *fault);

    Recorder recorder(run, factory.create(*run.log), keep);
    run.steps.reserve(run.log->size());
    for (std::size_t step = 0; step < run.log->size(); ++step) {
        if (branch && branch->step == step)
            recorder.turnTo(*branch);
        if (!recorder.takeStep(step))
            break;
        progress.report(step + 1, run.log->size());
    }

    const std::optional<models::RigidFit> fit = fitTruth(run);
    if (fit && run.reachedEnd() && !run.log->truth.poses.empty())
        run.ate = fit->rms;
    if (run.log->truth.sharesFrame)
        run.truth = run.log->truth;
    else if (fit)
        run.truth = run.log->truth.transformed(fit->transform);
    return run;
}

} // namespace rhoscope
