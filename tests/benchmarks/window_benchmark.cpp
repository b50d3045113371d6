#include "large_scenes.h"
#include "measure.h"
#include "rhoscope/study/failure_count.h"
#include "rhoscope/text/file.h"
#include "rhoscope/ui/window/main_window.h"

#include <QCoreApplication>
#include <QMouseEvent>
#include <QTabWidget>
#include <QTemporaryDir>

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

void show(ui::MainWindow& window, const QString& path, const Overrides& overrides = {})
{
    window.setWindowState(Qt::WindowNoState);
    window.resize(1600, 960);
    window.launch(path, overrides);
    window.show();
    window.findChild<QAction*>("Reset Layout")->trigger();
    settle(window);
}

/// From the request to the painted window, in a scattered order. The argument is the tab of plots that is open.
void jumpAbout(benchmark::State& state, ui::MainWindow& window)
{
    auto* plots = window.findChild<QTabWidget*>("plots");
    plots->setCurrentIndex(static_cast<int>(state.range()));
    state.SetLabel(plots->tabText(plots->currentIndex()).toStdString());
    settle(window);

    timeEach(state, [&](std::size_t jump) {
        window.session().goTo(Position{jump * 4307 % (window.session().lastStep() + 1)});
        settle(window);
    });
    state.counters["peak_MB"] = peakMegabytes();
}

/// It visits each step once in 6,969 jumps.
void jumpInVictoriaPark(benchmark::State& state)
{
    const QString folder = dataPath(state, "victoria-park");
    if (folder.isEmpty())
        return;
    ui::MainWindow window(PluginHost::discover());
    show(window, folder + "/victoria_park.txt",
         {.truthPath = folder + "/gps.tum",
          .filters = {FilterSpec::parse("negative-log:update=second-order,depth-max=30")}});
    jumpAbout(state, window);
}

void jumpOnTheRoad(benchmark::State& state)
{
    const QTemporaryDir folder;
    const QString path = folder.filePath("road.rscene");
    writeFile(path, Document{{road(7600), FilterSpec::parse("robust")}}.toBytes(path));
    ui::MainWindow window(PluginHost::discover());
    show(window, path);
    jumpAbout(state, window);
}

BENCHMARK(jumpOnTheRoad)->DenseRange(0, 4)->Iterations(100)->UseManualTime()->Unit(benchmark::kMillisecond);
BENCHMARK(jumpInVictoriaPark)->Arg(0)->Iterations(6969)->UseManualTime()->Unit(benchmark::kMillisecond);
BENCHMARK(jumpInVictoriaPark)->DenseRange(1, 4)->Iterations(300)->UseManualTime()->Unit(benchmark::kMillisecond);

/// From a move of the mouse to the painted window, including whatever of the background run arrives meanwhile. The
/// mouse moves sixty times a second. The argument is the number of beacons on street, up to which more are scattered
/// over a square kilometre. The second is whether the failure rate is counted meanwhile.
void dragABeacon(benchmark::State& state)
{
    ui::MainWindow window(PluginHost::discover());
    show(window, {});
    window.findChild<QAction*>("Live Failure Rate")->setChecked(state.range(1) != 0);
    ui::Session& session = window.session();
    Draft draft{*session.scene()};
    if (const auto wanted = static_cast<std::size_t>(state.range()); wanted > draft.scene.beacons.size())
        draft.scatter({-450, -500}, {550, 500}, wanted - draft.scene.beacons.size(), 1, 0.1);
    draft.selection.clear();
    session.change(draft, "Scatter");
    auto& map = *window.findChild<ui::MapView*>();
    map.fit();
    settle(window);

    const QPointF start = map.viewport().toPixel(draft.scene.beacons[1].position);
    const auto send = [&](QEvent::Type type, QPointF at) {
        QMouseEvent event(type, at, map.mapToGlobal(at), type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton,
                          Qt::LeftButton, {});
        QCoreApplication::sendEvent(&map, &event);
    };
    send(QEvent::MouseButtonPress, start);
    timeEach(
        state,
        [&](std::size_t frame) {
            send(QEvent::MouseMove, start + QPointF(0, 6 + static_cast<double>(frame % 40)));
            for (int pass = 0; pass < 3; ++pass)
                QCoreApplication::processEvents();
        },
        std::chrono::microseconds(16'667));
}

BENCHMARK(dragABeacon)
    ->Args({0, 1})
    ->Args({0, 0})
    ->Args({5000, 1})
    ->Iterations(300)
    ->UseManualTime()
    ->Unit(benchmark::kMillisecond);

/// The first hundred runs of the failure rate that is shown during an edit. The argument is the number of threads.
void liveRateOnStreet(benchmark::State& state)
{
    const PluginHost plugins = PluginHost::discover();
    const RunSetup setup = Example::all().front().document.setup;
    for ([[maybe_unused]] auto unused : state)
        benchmark::DoNotOptimize(countFailures(setup, plugins, 100, static_cast<std::size_t>(state.range())));
}

BENCHMARK(liveRateOnStreet)->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);

} // namespace
} // namespace rhoscope::bench
