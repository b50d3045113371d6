#include "pacer.h"

#include <QElapsedTimer>

namespace rhoscope::ui {

Pacer::Pacer(QWidget* window) : QObject(window)
{
    turns_.setInterval(30);
    turns_.setTimerType(Qt::PreciseTimer);
    connect(&turns_, &QTimer::timeout, this, &Pacer::takeTurn);
}

void Pacer::setPacing(bool pacing)
{
    if (pacing == turns_.isActive())
        return;
    if (pacing) {
        turns_.start();
        return;
    }
    turns_.stop();
    for (const QPointer<Panel>& panel : std::exchange(waiting_, {}))
        if (panel)
            panel->invalidate();
}

bool Pacer::enqueue(Panel& panel)
{
    QObject* top = &panel;
    while (top->parent())
        top = top->parent();
    auto* pacer = top->findChild<Pacer*>(QString(), Qt::FindDirectChildrenOnly);
    if (!pacer || !pacer->turns_.isActive())
        return false;
    if (std::ranges::count(pacer->waiting_, &panel, &QPointer<Panel>::data) == 0)
        pacer->waiting_.emplace_back(&panel);
    return true;
}

void Pacer::takeTurn()
{
    constexpr qint64 negligibleNanoseconds = 100'000;
    QElapsedTimer clock;
    clock.start();
    while (!waiting_.empty() && clock.nsecsElapsed() < negligibleNanoseconds) {
        const QPointer<Panel> panel = waiting_.front();
        waiting_.pop_front();
        if (panel)
            panel->rebuildIfStale();
    }
}

} // namespace rhoscope::ui

#include "moc_pacer.cpp"
