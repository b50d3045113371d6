#include "measure.h"
#include "rhoscope/ui/window/main_window.h"

#include <QCoreApplication>
#include <QTabWidget>

namespace rhoscope::bench {
namespace {

/// Until every view has been rebuilt and painted.
void settle(const ui::MainWindow& window)
{
    while (!window.isSettled())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    for (int pass = 0; pass < 3; ++pass)
        QCoreApplication::processEvents();
}

void show(ui::MainWindow& window, const ui::Launch& launch)
{
    window.setWindowState(Qt::WindowNoState);
    window.resize(1600, 960);
    window.launch(launch);
    window.show();
    window.findChild<QAction*>("Reset Layout")->trigger();
    settle(window);
}

/// From the request to the painted window, in a scattered order that visits each step once in 6,969 jumps. The
/// argument is the tab of plots that is open.
void jumpInVictoriaPark(benchmark::State& state)
{
    const QString folder = dataPath(state, "victoria-park");
    if (folder.isEmpty())
        return;
    ui::MainWindow window(PluginHost::discover());
    show(window, {.path = folder + "/victoria_park.txt",
                  .truthPath = folder + "/gps.tum",
                  .filter = FilterSpec::parse("negative-log:update=second-order,depth-max=30")});
    auto* plots = window.findChild<QTabWidget*>("plots");
    plots->setCurrentIndex(static_cast<int>(state.range()));
    state.SetLabel(plots->tabText(plots->currentIndex()).toStdString());
    settle(window);

    timeEach(state, [&](std::size_t jump) {
        window.session().goTo(ui::Position{jump * 4307 % (window.session().lastStep() + 1)});
        settle(window);
    });
    state.counters["peak_MB"] = peakMegabytes();
}

BENCHMARK(jumpInVictoriaPark)->Arg(0)->Iterations(6969)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(jumpInVictoriaPark)->DenseRange(1, 4)->Iterations(300)->UseRealTime()->Unit(benchmark::kMillisecond);

} // namespace
} // namespace rhoscope::bench
