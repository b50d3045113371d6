#include "large_scenes.h"
#include "measure.h"
#include "rhoscope/document/examples.h"
#include "rhoscope/record/recorder.h"
#include "rhoscope/study/runner.h"

namespace rhoscope::bench {

namespace {

Input example(const QString& name)
{
    const std::vector<Example> all = Example::all();
    return std::ranges::find(all, name, &Example::name)->document.setup.input;
}

FilterFactory factoryOf(const char* spec)
{
    return {PluginHost::discover(), FilterSpec::parse(spec)};
}

/// The filter's steps alone, with no observer. The noise differs from run to run.
void street(benchmark::State& state, const char* spec)
{
    const FilterFactory factory = factoryOf(spec);
    const Simulator simulator = example("street").simulator();
    std::uint64_t run = 0;
    for ([[maybe_unused]] auto unused : state) {
        state.PauseTiming();
        const Log log = simulator.log({1, run++});
        state.ResumeTiming();
        FilterHandle filter = factory.create(log);
        for (std::size_t step = 0; step < log.size(); ++step)
            filter.step(log.step(step));
    }
}
BENCHMARK_CAPTURE(street, plain, "negative-log")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(street, secondOrder, "negative-log:update=second-order")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(street, unscented, "negative-log:update=unscented")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(street, robust, "robust")->Unit(benchmark::kMillisecond);

/// A whole run with its verdict. The argument is the length in metres.
void onTheRoad(benchmark::State& state, const char* spec)
{
    const auto log = std::make_shared<const Log>(road(static_cast<int>(state.range())).makeLog({}));
    const FilterFactory factory = factoryOf(spec);
    const double before = resetPeakMegabytes();
    for ([[maybe_unused]] auto unused : state)
        state.counters["landmarks"] = static_cast<double>(recordRun(log, factory, Keep::Results).last.landmarks.size());
    state.counters["added_MB"] = peakMegabytes() - before;
}
BENCHMARK_CAPTURE(onTheRoad, robust, "robust")->Arg(760)->Arg(7600)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(onTheRoad, negativeLog, "negative-log:update=second-order")
    ->Arg(760)
    ->Arg(7600)
    ->Unit(benchmark::kMillisecond);

void allInView(benchmark::State& state)
{
    const auto log = std::make_shared<const Log>(crowd(static_cast<int>(state.range())).makeLog({}));
    const FilterFactory factory = factoryOf("robust");
    const double before = resetPeakMegabytes();
    for ([[maybe_unused]] auto unused : state) {
        const auto states = static_cast<double>(recordRun(log, factory, Keep::Results).last.stateSize);
        state.counters["covariance_MB"] = states * states * sizeof(double) / 1e6;
    }
    state.counters["added_MB"] = peakMegabytes() - before;
}
BENCHMARK(allInView)->Arg(1500)->Iterations(1)->Unit(benchmark::kSecond);

/// The argument is the number of threads.
void eightFilters(benchmark::State& state)
{
    for ([[maybe_unused]] auto unused : state) {
        Study study({.input = example("street"), .filters = paperFilters(), .runs = 1000});
        runStudy(study, PluginHost::discover(), static_cast<std::size_t>(state.range()));
    }
}
BENCHMARK(eightFilters)->DenseRange(1, 2)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

/// A filter in Python that does no arithmetic, in a study on that many threads. in_step is all the time of its steps,
/// and per_step that of the whole study, with the start of the processes, the simulation and the verdicts.
void pythonBridge(benchmark::State& state)
{
    const PluginHost plugins = PluginHost::discover({RHOSCOPE_IDLE_FILTER});
    for ([[maybe_unused]] auto unused : state) {
        Study study({.input = example("street"), .filters = {{"idle"}}, .runs = 400});
        runStudy(study, plugins, static_cast<std::size_t>(state.range()));
        const Tally& tally = study.tallies.front();
        state.counters["in_step"] = tally.seconds / static_cast<double>(tally.survivors() * tally.steps);
        state.counters["per_step"] = {static_cast<double>(tally.survivors() * tally.steps) /
                                          static_cast<double>(state.range()),
                                      benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
    }
}
BENCHMARK(pythonBridge)->DenseRange(1, 2)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

/// From the files to the final answer on one thread, with all the reading and tracking.
void wholeLog(benchmark::State& state, const char* name, const char* spec)
{
    const QString path = dataPath(state, name);
    const FilterFactory factory = factoryOf(spec);
    const double before = resetPeakMegabytes();
    for ([[maybe_unused]] auto unused : state) {
        const Run run = recordRun(std::make_shared<const Log>(Input::open(path).makeLog({})), factory, Keep::Replay);
        state.counters["steps_per_s"] = {static_cast<double>(run.steps.size()),
                                         benchmark::Counter::kIsIterationInvariantRate};
        state.counters["landmarks"] = static_cast<double>(run.last.landmarks.size());
    }
    state.counters["added_MB"] = peakMegabytes() - before;
}
BENCHMARK_CAPTURE(wholeLog, victoriaPark, "victoria-park/victoria_park.txt",
                  "negative-log:update=second-order,depth-max=30")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(wholeLog, monocularOnEuroc, "euroc-mh01", "monocular:measured=40")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(wholeLog, monocularOnDesk, "scenelib-testseq", "monocular:measured=40")
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(wholeLog, robustOnKitti, "kitti-06", "robust")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(wholeLog, robustOnEuroc, "euroc-mh01-full-size", "robust")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(wholeLog, robustOnTracks, "kitti-tracks/0930-0020", "robust")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(wholeLog, smootherOnEuroc, "euroc-mh01", "smoother")->Unit(benchmark::kMillisecond);

/// The argument is the number of laps, of 13 s each.
void inTheRoom(benchmark::State& state, const char* spec)
{
    Input input = example("room");
    Scene scene = *input.scene;
    scene.laps = static_cast<std::size_t>(state.range());
    input.scene = std::make_shared<const Scene>(scene);
    const auto log = std::make_shared<const Log>(input.makeLog({}));
    const FilterFactory factory = factoryOf(spec);
    for ([[maybe_unused]] auto unused : state)
        state.counters["ate_mm"] = 1000 * recordRun(log, factory, Keep::Results).ate.value();
}
BENCHMARK_CAPTURE(inTheRoom, smoother, "smoother")->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(inTheRoom, robust, "robust")->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond);

} // namespace

} // namespace rhoscope::bench
