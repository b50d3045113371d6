#include "rhoscope/ui/window/run_menu.h"

#include "rhoscope/ui/theme/icons.h"
#include "rhoscope/ui/widgets/actions.h"

namespace rhoscope::ui {

RunMenu::RunMenu(Session& session, Player& player, DiagnosisControl& diagnosis, QWidget* window)
    : QMenu("&Run", window), session_(session), player_(player)
{
    addTransport();
    addSeparator();
    addCommand(*this,
               {"Go to the &Verdict", "Go to the step from which the run is not sound, and read why.", Qt::Key_V},
               [this] {
                   player_.setPlaying(false);
                   if (!session_.goToVerdict())
                       emit notice(session_.run()->verdict.message);
               });
    addJumps(EventKind::NegativeDepth, "Negative Depth", "update that drives a depth negative", Qt::Key_N,
             "next-negative");
    addJumps(EventKind::Conversion, "Conversion", "conversion of a landmark to x, y", Qt::Key_C, "next-conversion");
    addJumps(EventKind::Failure, "Failure", "failure", Qt::Key_F, "next-failure");
    addJumps(EventKind::Outlier, "Outlier", "outlier that the filter survived", Qt::Key_U, "next-outlier");
    addJumps(EventKind::Closure, "Loop Closure", "loop closure", Qt::Key_J, {});
    addCommand(
        *this,
        {"Go to the &Onset", "Go to the step at which the beacon to blame for the failure went wrong.", Qt::Key_O},
        [this] {
            if (const std::optional<Failure>& failure = session_.run()->failure; failure && failure->onset)
                session_.goTo(Event{*failure->onset, EventKind::NegativeDepth, failure->landmark});
            else
                emit notice("This run has no failure that began earlier.");
        });
    needingRun_ = actions();

    addSeparator();
    addDiagnosis(diagnosis);
    addSeparator();
    QAction* nextSeed =
        addCommand(*this, {"Next &Seed", "Run the scene with other noise, and stay at this step.", Qt::Key_R}, [this] {
            RunSetup setup = session_.setup();
            setup.seed = {(setup.seed.value + 1) % (std::uint64_t{1} << 31U)};
            session_.change(setup, "Change Seed", Session::Join::WithSame);
        });
    addCommand(*this, {"Run &Again", "Run the filter again, as after a cancel.", Qt::Key_F5},
               [this] { session_.runAgain(); });
    cancel_ = addCommand(
        *this, {"&Cancel", "Stop the run or the diagnosis that is being computed.", Qt::CTRL | Qt::Key_Period},
        [this, &diagnosis] {
            session_.cancel();
            diagnosis.cancel();
        });

    const auto enable = [this, nextSeed, &diagnosis] {
        for (QAction* action : std::as_const(needingRun_))
            action->setEnabled(session_.run() != nullptr);
        nextSeed->setEnabled(session_.setup().input.usesSeed());
        cancel_->setEnabled(session_.isRunning() || diagnosis.isRunning());
    };
    connect(&session_, &Session::runChanged, this, enable);
    connect(&session_, &Session::runningChanged, this, enable);
    connect(&diagnosis, &DiagnosisControl::changed, this, enable);
    enable();
}

void RunMenu::addDiagnosis(DiagnosisControl& diagnosis)
{
    diagnose_ = addCommand(
        *this, {"&Diagnose", "Find what is wrong with the data or their settings, without the truth.", Qt::Key_F6},
        [&diagnosis] { diagnosis.consult(); });
    QAction* applyAll =
        addCommand(*this,
                   {"Apply All F&indings", "Run with all that the diagnosis found put right, beside the run as it was.",
                    Qt::SHIFT | Qt::Key_F6},
                   [&diagnosis] { diagnosis.applyAll(); });
    const auto enable = [this, applyAll, &diagnosis] {
        diagnose_->setEnabled(diagnosis.canStart());
        applyAll->setEnabled(diagnosis.onOffer() > 0);
    };
    connect(&diagnosis, &DiagnosisControl::changed, this, enable);
    enable();
}

void RunMenu::addTransport()
{
    const auto add = [this](const ActionSpec& spec, const std::function<void()>& move) {
        transport_ << addCommand(*this, spec, [this, move] {
            player_.setPlaying(false);
            move();
        });
    };
    add({"&First Step", "Go to step 0.", Qt::Key_Home, "first"}, [this] { session_.goTo(Position{0}); });
    add({"Step &Back", "Go to the end of the step before.", Qt::Key_Left, "step-back"},
        [this] { session_.moveSteps(-1); });
    add({"Stage Bac&k", "Go back one stage, such as one iteration.", Qt::SHIFT | Qt::Key_Left, "stage-back"},
        [this] { session_.moveStages(-1); });

    QAction* play = addCommand(*this, {"&Play", "Play the run, or pause it.", Qt::Key_Space, "play"},
                               [this] { player_.setPlaying(!player_.isPlaying()); });
    transport_ << play;
    connect(&player_, &Player::playingChanged, play, [play](bool playing) {
        play->setText(playing ? "&Pause" : "&Play");
        play->setIcon(ui::icon(playing ? "pause" : "play"));
    });

    add({"Sta&ge Forward", "Go on one stage: predict, innovate, each iteration, update, guard, convert, add.",
         Qt::SHIFT | Qt::Key_Right, "stage-forward"},
        [this] { session_.moveStages(1); });
    add({"Step For&ward", "Go to the end of the next step.", Qt::Key_Right, "step-forward"},
        [this] { session_.moveSteps(1); });
    add({"&Last Step", "Go to the end of the run.", Qt::Key_End, "last"},
        [this] { session_.goTo(Position{session_.lastStep()}); });
}

void RunMenu::addJumps(EventKind kind, const QString& title, const QString& what, Qt::Key key, const QString& icon)
{
    QAction* next = addCommand(*this, {"Next " + title, "Go to the next " + what + '.', key, icon},
                               [this, kind, what] { jump(kind, true, what); });
    if (!icon.isEmpty())
        jumps_ << next;
    addCommand(*this, {"Previous " + title, "Go to the previous " + what + '.', Qt::SHIFT | key},
               [this, kind, what] { jump(kind, false, what); });
}

void RunMenu::jump(EventKind kind, bool forward, const QString& what)
{
    player_.setPlaying(false);
    const Run& run = *session_.run();
    if (const Event* event = forward ? run.nextEvent(kind, session_.step()) : run.previousEvent(kind, session_.step()))
        session_.goTo(*event);
    else if (run.firstEvent(kind))
        emit notice(QString("There is no %1 %2.").arg(forward ? "later" : "earlier", what));
    else
        emit notice("This run has no " + what + '.');
}

} // namespace rhoscope::ui

#include "moc_run_menu.cpp"
