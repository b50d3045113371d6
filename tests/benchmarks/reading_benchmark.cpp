#include "measure.h"
#include "rhoscope/core/number.h"
#include "rhoscope/input/input.h"
#include "rhoscope/log/g2o_writer.h"
#include "rhoscope/record/recorder.h"
#include "rhoscope/text/file.h"

#include <QDir>
#include <QTemporaryDir>

namespace rhoscope::bench {

namespace {

/// A circle of twelve beacons, driven so many times.
Input lapsOf(std::size_t laps)
{
    Scene scene{.waypoints = {{30, 0}, {0, 30}, {-30, 0}, {0, -30}}, .laps = laps};
    for (int i = 0; i < 12; ++i)
        scene.beacons.push_back({{}, {45 * std::cos(i / 2.0), 45 * std::sin(i / 2.0)}});
    scene.nameObjects();
    return {.scene = std::make_shared<const Scene>(scene)};
}

/// The argument is the number of laps. With `runs`, the filter is run too.
void readLog(benchmark::State& state, bool tables, bool runs)
{
    const QTemporaryDir folder;
    const QString path = tables ? folder.path() : folder.filePath("log.g2o");
    const Input source = lapsOf(static_cast<std::size_t>(state.range()));
    if (tables)
        source.writeTables(path, {});
    else
        writeFile(path, toG2o(source.makeLog({})));
    qint64 bytes = 0;
    for (const QFileInfo& file : QDir(folder.path()).entryInfoList(QDir::Files))
        bytes += file.size();

    const FilterFactory factory(PluginHost::discover(), FilterSpec::parse("negative-log:update=second-order"));
    const double before = resetPeakMegabytes();
    for ([[maybe_unused]] auto unused : state) {
        // As a program starts: a small log would otherwise find its pages mapped from the time before.
        state.PauseTiming();
        malloc_trim(0);
        state.ResumeTiming();
        const Input input = Input::open(path);
        if (runs)
            benchmark::DoNotOptimize(
                recordRun(std::make_shared<const Log>(input.makeLog({})), factory, Keep::Results).ate);
    }
    state.SetBytesProcessed(state.iterations() * bytes);
    state.counters["file_MB"] = static_cast<double>(bytes) / 1e6;
    state.counters["added_MB"] = peakMegabytes() - before;
}

BENCHMARK_CAPTURE(readLog, g2o, false, false)->Arg(15)->Arg(150)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(readLog, tables, true, false)->Arg(15)->Arg(150)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(readLog, tablesAndRun, true, true)->Arg(15)->Arg(150)->Unit(benchmark::kMillisecond);

} // namespace

} // namespace rhoscope::bench
