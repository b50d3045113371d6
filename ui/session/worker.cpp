#include "rhoscope/ui/session/worker.h"

#include <QtConcurrentRun>

namespace rhoscope::ui {

Worker::Worker()
{
    pool_.setMaxThreadCount(1);
    connect(&watcher_, &QFutureWatcherBase::finished, this, &Worker::finish);
}

Worker::~Worker()
{
    cancel();
    pool_.waitForDone();
}

void Worker::submit(Job job)
{
    waiting_ = std::move(job);
    overtaken_ = running_;
    if (!running_) {
        startWaiting();
        emit busyChanged();
    }
}

void Worker::cancel()
{
    waiting_ = nullptr;
    cancelled_ = true;
}

void Worker::startWaiting()
{
    running_ = true;
    overtaken_ = false;
    cancelled_ = false;
    progress_ = 0;
    watcher_.setFuture(QtConcurrent::run(&pool_, [this, job = std::exchange(waiting_, nullptr)]() -> Delivery {
        constexpr qint64 quickMilliseconds = 150;
        QElapsedTimer clock;
        clock.start();
        const auto failure = [this](const QString& message) { return [this, message] { emit failed(message); }; };
        try {
            return job(Progress([&](double fraction) {
                progress_ = fraction;
                return !cancelled_ && !(overtaken_ && clock.hasExpired(quickMilliseconds));
            }));
        } catch (const Cancelled&) {
            return nullptr;
        } catch (const std::bad_alloc&) {
            return failure("there is not enough memory for this");
        } catch (const std::exception& error) {
            return failure(QString::fromUtf8(error.what()));
        }
    }));
}

void Worker::finish()
{
    // Taken, so that the future does not keep a whole run alive.
    const Delivery deliver = watcher_.future().takeResult();
    if (deliver && !cancelled_)
        deliver();
    running_ = false;
    if (waiting_)
        startWaiting();
    else
        emit busyChanged();
}

} // namespace rhoscope::ui

#include "moc_worker.cpp"
