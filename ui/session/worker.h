#pragma once

#include "rhoscope/core/progress.h"

#include <QElapsedTimer>
#include <QFutureWatcher>
#include <QThreadPool>

#include <atomic>
#include <optional>

namespace rhoscope::ui {

/// Does one job at a time off the interface thread, where only the latest request matters. A job that has been
/// overtaken may still finish if it is quick, so that the views keep up during a drag; a slow one is cancelled.
class Worker : public QObject {
    Q_OBJECT

public:
    /// A job runs on another thread, and returns what to do with its result on the interface thread.
    using Delivery = std::function<void()>;
    using Job = std::function<Delivery(const Progress&)>;

    Worker();
    ~Worker() override;

    /// Replaces any job that is still waiting.
    void submit(Job job);

    /// Nothing that was submitted so far will be delivered.
    void cancel();

    bool isBusy() const { return running_; }
    double progress() const { return progress_; }

signals:
    void busyChanged();

    /// A job threw. With an InputError, this is its message.
    void failed(const QString& message);

private:
    void startWaiting();
    void finish();

    QThreadPool pool_;
    QFutureWatcher<Delivery> watcher_;
    Job waiting_;
    bool running_ = false;
    std::atomic<bool> overtaken_ = false;
    std::atomic<bool> cancelled_ = false;
    std::atomic<double> progress_ = 0;
};

} // namespace rhoscope::ui
