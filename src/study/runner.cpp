#include "runner.h"

#include "rhoscope/scene/simulator.h"
#include "trial.h"

#include <QThread>

#include <condition_variable>
#include <mutex>
#include <thread>

namespace rhoscope {

namespace {

/// A task is one noise under one variant, for every filter that still needs it. Workers take tasks in order, and the
/// calling thread adds their results in that same order.
class Runner {
public:
    Runner(Study& study, const PluginHost& plugins, std::size_t jobs)
        : study_(study), plan_(study.plan), plugins_(plugins), mostAhead_(16 * jobs), simulators_(plan_.variantCount())
    {
        std::size_t firstRun = plan_.runs;
        for (std::size_t index = 0; index < plan_.caseCount(); ++index) {
            needed_.push_back(study.isFinished(index) ? plan_.runs : study.tallies[index].runs);
            firstRun = std::min(firstRun, needed_.back());
            unfinished_ += study.isFinished(index) ? 0 : 1;
        }
        nextTask_ = nextToAdd_ = firstRun * plan_.variantCount();
        for (std::size_t job = 0; job < jobs; ++job)
            workers_.emplace_back([this] { work(); });
    }

    ~Runner()
    {
        {
            const std::lock_guard lock(mutex_);
            stopped_ = true;
        }
        room_.notify_all();
    }

    void collect(const StudyListener& listener)
    {
        constexpr std::chrono::milliseconds between(200);
        auto due = std::chrono::steady_clock::now() + between;
        while (unfinished_ > 0) {
            std::unique_lock lock(mutex_);
            arrived_.wait_until(lock, due, [this] { return error_ || results_.contains(nextToAdd_); });
            if (error_)
                std::rethrow_exception(error_);
            for (; results_.contains(nextToAdd_); ++nextToAdd_)
                add(results_.extract(nextToAdd_).mapped());
            lock.unlock();
            room_.notify_all();

            if (std::chrono::steady_clock::now() >= due) {
                if (listener && !listener(study_))
                    return;
                due = std::chrono::steady_clock::now() + between;
            }
        }
    }

private:
    using Result = std::vector<std::pair<std::size_t, Tally>>; ///< by case

    void add(const Result& result)
    {
        for (const auto& [index, tally] : result) {
            if (study_.isFinished(index))
                continue; // it was begun before the last success was counted
            study_.tallies[index].add(tally);
            if (study_.isFinished(index)) {
                needed_[index] = plan_.runs;
                --unfinished_;
            }
        }
    }

    void work()
    {
        std::unique_lock lock(mutex_);
        while (true) {
            room_.wait(lock, [this] { return stopped_ || nextTask_ < nextToAdd_ + mostAhead_; });
            const std::size_t task = nextTask_++;
            const std::size_t run = task / plan_.variantCount();
            if (stopped_ || run >= plan_.runs)
                return;
            Result result;
            for (std::size_t filter = 0; filter < plan_.filters.size(); ++filter)
                if (const std::size_t index = plan_.caseOf(task % plan_.variantCount(), filter); run >= needed_[index])
                    result.emplace_back(index, Tally());

            lock.unlock();
            try {
                fill(result, run);
                lock.lock();
            } catch (...) {
                lock.lock();
                error_ = std::current_exception();
            }
            results_[task] = std::move(result);
            arrived_.notify_one();
            if (error_)
                return;
        }
    }

    void fill(Result& result, std::size_t run)
    {
        const Progress progress([this](double /*fraction*/) { return !stopped_; });
        std::shared_ptr<const Log> log;
        for (auto& [index, tally] : result) {
            const RunSetup setup = plan_.setupOf(index, run, plugins_);
            if (!log)
                log = std::make_shared<const Log>(logOf(setup, plan_.variantOf(index), progress));
            tally = runTrial(plan_, log, FilterFactory(plugins_, setup.filter), run, progress);
        }
    }

    /// A drive is kept for all its runs, unless there are so many that they would fill the memory.
    Log logOf(const RunSetup& setup, std::size_t variant, const Progress& progress)
    {
        constexpr std::size_t mostKept = 32;
        if (!setup.input.scene || setup.input.truth || variant >= mostKept)
            return setup.input.makeLog(setup.seed, progress);
        KeptSimulator& drive = simulators_[variant];
        const std::lock_guard lock(drive.mutex);
        if (!drive.simulator)
            drive.simulator.emplace(setup.input.simulator(progress));
        return drive.simulator->log(setup.seed);
    }

    struct KeptSimulator {
        std::mutex mutex;
        std::optional<Simulator> simulator;
    };

    Study& study_;
    const StudyPlan& plan_;
    const PluginHost& plugins_;
    std::size_t mostAhead_;
    std::vector<KeptSimulator> simulators_;
    std::size_t unfinished_ = 0;

    std::mutex mutex_;
    std::condition_variable room_;
    std::condition_variable arrived_;
    std::vector<std::size_t> needed_; ///< by case, the first run that it wants
    std::size_t nextTask_ = 0;
    std::size_t nextToAdd_ = 0;
    std::map<std::size_t, Result> results_;
    std::exception_ptr error_;
    std::atomic<bool> stopped_ = false;

    std::vector<std::jthread> workers_; ///< last, so that they end before anything that they use
};

} // namespace

void runStudy(Study& study, const PluginHost& plugins, std::size_t jobs, const StudyListener& listener)
{
    study.plan.check(plugins);
    Runner(study, plugins, jobs > 0 ? jobs : static_cast<std::size_t>(QThread::idealThreadCount())).collect(listener);
}

QString timeLeftText(double progressAtStart, double progress, double seconds)
{
    if (!(progress > progressAtStart) || seconds < 0.5)
        return {};
    const double left = seconds * (1 - progress) / (progress - progressAtStart);
    return left < 90 ? QString("about %1 s left").arg(std::ceil(left), 0, 'f', 0)
                     : QString("about %1 min left").arg(left / 60, 0, 'f', 0);
}

} // namespace rhoscope
