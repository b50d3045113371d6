#pragma once

#include <QElapsedTimer>
#include <QFile>
#include <QFileInfo>
#include <benchmark/benchmark.h>

#include <algorithm>
#include <malloc.h>
#include <thread>
#include <vector>

namespace rhoscope::bench {

/// Of a file in the folder that RHOSCOPE_DATA names. Without it the benchmark is skipped, and this is empty.
inline QString dataPath(benchmark::State& state, const QString& relative)
{
    QString path = qEnvironmentVariable("RHOSCOPE_DATA") + '/' + relative;
    if (QFileInfo::exists(path))
        return path;
    state.SkipWithError("RHOSCOPE_DATA does not name a folder with this data set");
    return {};
}

/// Of the whole process, since it began or since the last reset.
inline double peakMegabytes()
{
    QFile status("/proc/self/status");
    status.open(QFile::ReadOnly);
    return QString(status.readAll()).section("VmHWM:", 1).section("kB", 0, 0).toDouble() * 1024 / 1e6;
}

/// Gives what the process holds now, which is then its peak.
inline double resetPeakMegabytes()
{
    malloc_trim(0);
    if (QFile reset("/proc/self/clear_refs"); reset.open(QFile::WriteOnly))
        reset.write("5");
    return peakMegabytes();
}

/// Times each iteration, and reports the median and the slowest beside the mean. An iteration begins no sooner
/// than `period` after the last.
template <typename Iteration>
void timeEach(benchmark::State& state, const Iteration& iteration, std::chrono::microseconds period = {})
{
    std::vector<double> milliseconds;
    for ([[maybe_unused]] auto unused : state) {
        QElapsedTimer clock;
        clock.start();
        iteration(milliseconds.size());
        milliseconds.push_back(static_cast<double>(clock.nsecsElapsed()) / 1e6);
        state.SetIterationTime(milliseconds.back() / 1e3);
        std::this_thread::sleep_for(period - std::chrono::nanoseconds(clock.nsecsElapsed()));
    }
    std::ranges::sort(milliseconds);
    state.counters["median_ms"] = milliseconds[milliseconds.size() / 2];
    state.counters["p95_ms"] = milliseconds[milliseconds.size() * 95 / 100];
    state.counters["slowest_ms"] = milliseconds.back();
}

} // namespace rhoscope::bench
