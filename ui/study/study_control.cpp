#include "study_control.h"

#include "rhoscope/study/runner.h"

namespace rhoscope::ui {

StudyControl::StudyControl(Session& session) : session_(session)
{
    connect(&worker_, &Worker::busyChanged, this, &StudyControl::changed);
    connect(&worker_, &Worker::failed, this, &StudyControl::failed);
}

QString StudyControl::status() const
{
    if (!study_)
        return {};
    const double progress = study_->progress();
    const QString share = QString("%1%").arg(std::floor(100 * progress));
    if (!isRunning())
        return progress < 1 ? "Stopped at " + share : "Done";
    const QString left = timeLeftText(progressAtStart_, progress, static_cast<double>(clock_.elapsed()) / 1000);
    return left.isEmpty() ? share : share + ", " + left;
}

void StudyControl::show(Study study)
{
    worker_.cancel();
    stopped_ = std::make_shared<std::atomic<bool>>();
    if (!study_ || study.plan != study_->plan) {
        only_.reset();
        opened_.reset();
    }
    study_ = std::make_shared<const Study>(std::move(study));
    emit changed();
}

void StudyControl::run(Study study)
{
    show(std::move(study));
    clock_.start();
    progressAtStart_ = study_->progress();
    worker_.submit([this, start = study_, plugins = session_.plugins(), stopped = stopped_](const Progress& progress) {
        const auto delivery = [&](const Study& now) {
            return [this, stopped, copy = std::make_shared<const Study>(now)] {
                if (stopped != stopped_)
                    return;
                study_ = copy;
                emit changed();
            };
        };
        Study going = *start;
        runStudy(going, plugins, 0, [&](const Study& now) {
            progress.report(0, 1);
            QMetaObject::invokeMethod(this, delivery(now), Qt::QueuedConnection);
            return !*stopped;
        });
        return delivery(going);
    });
}

void StudyControl::setOnly(std::optional<std::size_t> only)
{
    if (std::exchange(only_, only) != only)
        emit changed();
}

void StudyControl::openFailure(std::size_t key)
{
    const auto [index, run] = figure::RunKey::unpack(key);
    if (!study_ || index >= study_->tallies.size())
        return;
    Document document{study_->plan.setupOf(index, run, session_.plugins())};
    if (const FailedRun* failure = study_->tallies[index].failureOf(run)) {
        document.position = {failure->step, Position::Within::Stage, api::Stage::Innovate};
        document.landmark = failure->landmark;
    } else if (const FlaggedRun* flag = study_->tallies[index].flagOf(run)) {
        document.position = {flag->step};
        document.landmark = flag->landmark;
    } else {
        return;
    }
    const Input& open = session_.setup().input;
    if (document.setup.input.scene ? open.scene != nullptr : open.recorded == document.setup.input.recorded)
        session_.visit(document, "Open Failed Run");
    else
        emit documentWanted(document);
    opened_ = key;
    emit changed();
    emit failureOpened();
}

} // namespace rhoscope::ui

#include "moc_study_control.cpp"
