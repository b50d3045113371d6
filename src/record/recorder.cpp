#include "rhoscope/record/recorder.h"

#include "rhoscope/api/console.h"
#include "rhoscope/core/number.h"
#include "rhoscope/judge/cause_finder.h"
#include "rhoscope/judge/outliers.h"

#include <algorithm>

namespace rhoscope {
namespace {

/// Every depth is sampled at every step until that would take about this many samples. Sightings always are.
constexpr std::size_t historyBudget = 2'000'000;
/// Passive landmarks are sampled only so many times in a run.
constexpr std::size_t passiveSamples = 24;

class Recorder final : public api::Observer, public api::Console {
public:
    Recorder(Run& run, FilterHandle filter, Keep keep)
        : run_(run), log_(*run.log), tracer_(run, std::move(filter)), keep_(keep), causes_(log_, run.scales)
    {
        if (keep_ == Keep::Replay)
            run_.depthHistory.resize(static_cast<std::size_t>(log_.landmarkNames.size()));
    }

    /// False if no step can follow.
    bool takeStep(std::size_t index, const Progress& progress)
    {
        step_ = index;
        const std::optional<QString> fault = faultOf([&] { recordStep(progress); });
        if (fault) {
            tracer_.abandon(step_);
            fail({.step = step_, .cause = Cause::PluginError, .detail = *fault});
        }
        return tracer_.canGoOn() && !(keep_ == Keep::UntilFailure && run_.failure);
    }

    void turnTo(const Branch& branch)
    {
        tracer_.filter() = branch.factory.branch(tracer_.filter(), run_.filter.name, log_);
        run_.filter = branch.factory.spec();
        if (keep_ == Keep::Replay)
            run_.checkpoints.pin(branch.step, tracer_.filter());
    }

    void finish()
    {
        judge(run_, failures_);
        if (!run_.knowsScale)
            std::erase_if(run_.quantities, [](const Series& series) { return series.name == scaleSeriesName; });
        if (!run_.answers.empty())
            run_.answers.insert(run_.answers.begin(), {"at the current time", run_.currentPoses()});
        for (Answer& answer : run_.answers) {
            if (const std::optional<Alignment> fit = alignPoses(answer.poses, log_, run_.knowsScale)) {
                answer.ate = fit->ate;
                answer.scale = fit->scale;
            }
        }
        markOutliers();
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
            run_.answers.push_back({fromUtf8(report.answer), pastPoses(estimate, step_ + 1)});
        if (report.stage == api::Stage::Update && !log_.truth.bodies.empty() && step_ >= nextScaleSample_)
            noteScale(estimate);
        if (report.stage == api::Stage::Update)
            noteNegativeDepths(snapshotOf(estimate));
        if (report.stage == api::Stage::Other && report.label == "Close") {
            Event& closure = run_.events.emplace_back(Event{step_, EventKind::Closure});
            if (!report.landmarks.empty()) {
                checkLandmarkId(report.landmarks.front(), log_);
                closure.landmark = report.landmarks.front();
            }
        }
        if (report.stage == api::Stage::Convert) {
            for (const LandmarkId id : report.landmarks) {
                checkLandmarkId(id, log_);
                run_.events.push_back({step_, EventKind::Conversion, id});
            }
        }
    }

    void* extension(std::string_view id) override { return id == interfaceId ? static_cast<Console*>(this) : nullptr; }

    /// Of much text it keeps the beginning, and the end of the latest step, where a traceback would be.
    void print(std::string_view text) override
    {
        constexpr qsizetype most = 1'000'000;
        constexpr qsizetype mostOfLatest = 20'000;
        std::vector<Printed>& output = run_.output;
        if (text.empty())
            return;
        if (output.empty() || (output.back().step != step_ && printed_ < most))
            output.push_back({step_});
        else if (output.back().step != step_)
            output.back() = {step_, "(Earlier output is left out.)\n"};
        QString& latest = output.back().text += fromUtf8(text);
        printed_ += std::ssize(text);
        if (printed_ >= most && latest.size() > 2 * mostOfLatest)
            latest = "(Earlier output is left out.)\n" + latest.right(mostOfLatest);
    }

private:
    void recordStep(const Progress& progress)
    {
        if (keep_ == Keep::Replay)
            run_.checkpoints.offer(step_, tracer_.filter());
        innovations_.clear();
        const api::Step step = log_.step(step_);
        active_ = tracer_.filter().extension<api::ActiveLandmarks>();
        samplesPassive_ = step.last || (active_ && step_ >= nextPassiveSample_);
        const api::StepResult result = tracer_.takeStep(this, progress).result;
        const api::Estimate& estimate = tracer_.filter()->estimate();
        outliers_.follow(step_, innovations_);
        if (result.skipped > 0 && result.health == api::Health::Sound)
            run_.events.push_back({step_, EventKind::Skip});
        if (isFailure(result) && (!failing_ || result.health == api::Health::NotFinite))
            fail(causes_.explain(step_, result, innovations_));
        failing_ = isFailure(result) || (failing_ && result.degreesOfFreedom == 0);

        if (log_.sightingCount(step_) > 0 || step.frames || step.last || result.health == api::Health::NotFinite) {
            samplesPassive_ = samplesPassive_ || result.health == api::Health::NotFinite;
            if (samplesPassive_)
                nextPassiveSample_ = step_ + 1 + log_.size() / passiveSamples;
            Snapshot belief = snapshotOf(estimate);
            causes_.follow(step_, belief);
            if (keep_ == Keep::Replay)
                sampleDepths(step, belief);
            if (samplesPassive_ || !active_ || !active_->hasPassive())
                run_.last = std::move(belief);
        }
        if (api::RowBlock block; step.last)
            run_.hasRows = estimate.rowBlock(0, block);
    }

    Snapshot snapshotOf(const api::Estimate& estimate) const
    {
        return Snapshot::ofActive(estimate, samplesPassive_ ? nullptr : active_, log_, run_.scales.size());
    }

    /// A wrong sighting can trip the paper's test, but one that the filter survived is no failure to mark.
    void markOutliers()
    {
        const std::vector<Outlier> survived = outliers_.survived(run_);
        std::erase_if(run_.events, [&](const Event& event) {
            return event.kind == EventKind::Failure &&
                   std::ranges::binary_search(survived, event.step, {}, &Outlier::step);
        });
        for (const Outlier& outlier : survived)
            run_.events.push_back({outlier.step, EventKind::Outlier, outlier.landmark});
        std::ranges::stable_sort(run_.events, {}, &Event::step);
        run_.outliers = survived;
    }

    void fail(const Failure& failure)
    {
        run_.events.push_back({step_, EventKind::Failure, failure.landmark});
        failures_.push_back(failure);
        if (!run_.failure)
            run_.failure = failure;
    }

    /// The one that is most surely negative comes first.
    void noteNegativeDepths(Snapshot snapshot)
    {
        std::erase_if(snapshot.landmarks, [&](const LandmarkBelief& landmark) {
            return !run_.scales[landmark.scale].forbids(landmark.depth.mean) || causes_.isNegative(landmark.id);
        });
        std::ranges::stable_sort(snapshot.landmarks, {}, [&](const LandmarkBelief& landmark) {
            const double sigmas =
                (landmark.depth.mean - run_.scales[landmark.scale].lowerBound) / landmark.depth.sigma();
            return std::isnan(sigmas) ? 0 : sigmas;
        });
        for (const LandmarkBelief& landmark : snapshot.landmarks)
            run_.events.push_back({step_, EventKind::NegativeDepth, landmark.id});
    }

    void sampleDepths(const api::Step& step, const Snapshot& belief)
    {
        const bool all = step.last || step_ >= nextFullSample_ || samplesPassive_;
        if (all)
            nextFullSample_ = step_ + 1 + log_.size() * belief.landmarks.size() / historyBudget;
        for (const LandmarkBelief& landmark : belief.landmarks)
            if (all || log_.sights(step_, landmark.id))
                run_.depthHistory[landmark.id].push_back({static_cast<std::uint32_t>(step_),
                                                          static_cast<std::uint32_t>(landmark.anchorStep),
                                                          landmark.scale, landmark.depth});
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
        const auto fit = estimate.knowsScale() ? alignPoses(pastPoses(estimate, step_ + 1), log_, true) : std::nullopt;
        if (fit && fit->scale)
            note(scaleSeriesName, {}, *fit->scale);
    }

    Run& run_;
    const Log& log_;
    Tracer tracer_;
    Keep keep_;
    CauseFinder causes_;
    OutlierFinder outliers_;
    std::vector<Failure> failures_;
    std::size_t nextScaleSample_ = 0;
    std::size_t nextFullSample_ = 0;
    std::size_t nextPassiveSample_ = 0;
    const api::ActiveLandmarks* active_ = nullptr;
    bool samplesPassive_ = false; ///< in this step
    std::size_t step_ = 0;
    qsizetype printed_ = 0;
    bool failing_ = false;
    std::vector<api::Innovation> innovations_;
};

} // namespace

Run recordRun(std::shared_ptr<const Log> log, const FilterFactory& factory, Keep keep, const Progress& progress,
              const Branch* branch)
{
    Run run;
    run.log = std::move(log);
    run.filter = factory.spec();
    run.checkpoints = {run.log->type().traits().checkpointSpacing, run.log->type().traits().checkpointBytes};
    const auto untouched = std::make_shared<const FilterHandle>(factory.create(*run.log));
    const std::optional<QString> fault = faultOf([&] {
        run.scales = DepthScale::allOf(untouched);
        if (keep == Keep::Replay)
            run.checkpoints.offer(0, *untouched);
    });
    if (fault)
        throw InputError("filter " + run.filter.name + ": " + *fault);

    Recorder recorder(run, factory.create(*run.log), keep);
    for (std::size_t step = 0; step < run.log->size(); ++step) {
        if (branch && branch->step == step)
            recorder.turnTo(*branch);
        if (!recorder.takeStep(step, progress))
            break;
        progress.report(step + 1, run.log->size());
    }
    if (keep != Keep::UntilFailure)
        recorder.finish();
    return run;
}

} // namespace rhoscope
