#include "rhoscope/run/recorder.h"

#include "alignment.h"
#include "rhoscope/core/number.h"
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
        : run_(run), log_(*run.log), filter_(std::move(filter)), keep_(keep), diagnosis_(log_, run.scales)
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
        for (const api::Quantity& quantity : report.quantities)
            note(fromUtf8(quantity.name), fromUtf8(quantity.unit), quantity.value);
        if (!report.answer.empty() && step_ + 1 == log_.size())
            run_.answers.push_back({fromUtf8(report.answer), pastPoses(estimate)});
        if (report.stage == api::Stage::Update && !log_.truth.bodies.empty() && step_ >= nextScaleSample_)
            noteScale(estimate);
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
        const PoseBelief pose = PoseBelief::of(estimate, log_);
        if (!pose.isFinite())
            result.health = api::Health::NotFinite;
        run_.steps.push_back({pose, result, estimate.stateSize()});
        if (result.skipped > 0 && result.health == api::Health::Sound)
            run_.events.push_back({step_, Event::Kind::Skip});
        if (isFailure(result) && (!failing_ || result.health == api::Health::NotFinite))
            fail(diagnosis_.explain(step_, result, innovations_));
        failing_ = isFailure(result) || (failing_ && result.degreesOfFreedom == 0);

        if (!step.bearings.empty() || log_.camera || step.last || result.health == api::Health::NotFinite) {
            run_.last = Snapshot::of(estimate, log_, run_.scales.size());
            diagnosis_.follow(step_, run_.last);
            if (keep_ == Keep::Replay)
                sampleDepths(step);
        }
        if (step.last || run_.failure)
            run_.knowsScale = estimate.knowsScale();
        if (api::RowBlock block; step.last) {
            run_.revised = pastPoses(estimate);
            run_.hasRows = estimate.rowBlock(0, block);
        }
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
            nextFullSample_ = step_ + 1 + log_.size() * run_.last.landmarks.size() / historyBudget;
        for (const LandmarkBelief& landmark : run_.last.landmarks)
            if (all || log_.sights(step_, landmark.id))
                run_.depthHistory[landmark.id].push_back({static_cast<std::uint32_t>(step_),
                                                          static_cast<std::uint32_t>(landmark.anchorStep),
                                                          landmark.scale, landmark.depth});
    }

    /// Of every step so far, or of none.
    std::vector<models::Pose3> pastPoses(const api::Estimate& estimate) const
    {
        std::vector<models::Pose3> poses;
        for (api::Pose pose; poses.size() <= step_; poses.push_back(bodyOf(pose)))
            if (!estimate.pastPose(poses.size(), pose))
                return {};
        return poses;
    }

    /// Of the values of one step, the last stands.
    void note(const QString& name, const QString& unit, double value)
    {
        constexpr std::size_t most = 100;
        auto series = std::ranges::find(run_.quantities, name, &Series::name);
        if (series == run_.quantities.end() && run_.quantities.size() == most)
            return;
        if (series == run_.quantities.end())
            series = run_.quantities.insert(series, {name, unit});
        if (!series->points.empty() && series->points.back().x() == static_cast<double>(step_))
            series->points.pop_back();
        series->points.emplace_back(step_, value);
    }

    void noteScale(const api::Estimate& estimate)
    {
        nextScaleSample_ = step_ + 1 + log_.size() / 200;
        if (const auto fit = estimate.knowsScale() ? alignCamera(pastPoses(estimate), log_, true) : std::nullopt)
            note(scaleSeriesName, {}, fit->scale.value());
    }

    Run& run_;
    const Log& log_;
    FilterHandle filter_;
    Keep keep_;
    Diagnosis diagnosis_;
    std::size_t nextScaleSample_ = 0;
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
    // A camera's steps are slow and its state is large, so it gets fewer checkpoints.
    if (run.log->camera)
        run.checkpoints = {std::chrono::milliseconds(60), 40'000'000};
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

    if (!run.knowsScale)
        std::erase_if(run.quantities, [](const Series& series) { return series.name == scaleSeriesName; });
    alignRun(run);
    return run;
}

} // namespace rhoscope
