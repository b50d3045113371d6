#pragma once

#include "rhoscope/figure/moment.h"
#include "rhoscope/run/input.h"
#include "rhoscope/run/plugin_host.h"
#include "rhoscope/ui/session/position.h"
#include "rhoscope/ui/session/worker.h"

namespace rhoscope::ui {

/// All that decides a run.
struct Setup {
    Input input;
    FilterSpec filter;
    Seed seed;
};

/// What every view shares: the setup, its run, one position in it and one selected landmark. It has no widgets. Runs
/// and replays are done in the background, and the views keep the last result until the next is whole.
class Session : public QObject {
    Q_OBJECT

public:
    explicit Session(PluginHost plugins);

    const PluginHost& plugins() const { return plugins_; }
    const Setup& setup() const { return setup_; }

    /// Starts afresh, at the first update that drives a depth negative, or else at the first update.
    void open(Setup setup);

    /// Runs again, and stays at the same position.
    void change(Setup setup);

    void cancel();

    /// Null before the first run, and while there is a problem.
    const Run* run() const { return run_.get(); }

    /// The one that run() was made from, which lags behind setup() while a run is under way.
    const Input& runInput() const { return runInput_; }

    /// Why there is no run.
    const QString& problem() const { return problem_; }

    std::optional<figure::Moment> moment() const;

    bool isRunning() const { return runner_.isBusy(); }
    bool isSettled() const { return !runner_.isBusy() && !replayer_.isBusy(); }
    double progress() const { return runner_.progress(); }

    /// The step asked for. The moment follows as soon as it has been replayed.
    std::size_t step() const;
    std::size_t lastStep() const { return run_ ? run_->steps.size() - 1 : 0; }

    void goTo(const Position& position);
    void goTo(const Event& event);
    void goToStage(std::size_t index);
    void moveSteps(std::ptrdiff_t count);
    void moveStages(int count);

    std::optional<LandmarkId> selected() const { return selected_; }
    void select(std::optional<LandmarkId> landmark);

    // What a replay computes only for a view that shows it.
    void wantCorrelation(bool wanted);
    void wantPosterior(bool wanted);

signals:
    void opened();
    void setupChanged();
    void runChanged();
    void stepChanged();
    void momentChanged();
    void runningChanged();

private:
    void startRun();
    void adopt(std::shared_ptr<const Run> run, Input input, std::shared_ptr<const StepDetail> detail,
               const Extras& extras);
    void adoptReplay(std::shared_ptr<const StepDetail> detail, const Extras& extras);
    void showProblem(const QString& message);
    Extras wantedExtras() const;
    void refresh();

    PluginHost plugins_;
    Setup setup_;

    std::shared_ptr<const Run> run_;
    Input runInput_;
    QString problem_;

    Position position_;
    bool landing_ = false; ///< the next run chooses the position and the selection
    int pendingStageMoves_ = 0;
    QString selectedName_; ///< which outlasts the ids of one run
    std::optional<LandmarkId> selected_;
    bool correlationWanted_ = false;
    bool posteriorWanted_ = false;

    std::shared_ptr<const StepDetail> detail_;
    Extras detailExtras_;
    std::size_t stageIndex_ = 0;

    Worker runner_;
    Worker replayer_;
};

} // namespace rhoscope::ui
