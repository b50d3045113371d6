#include "rhoscope/scene/hard_scene.h"
#include "rhoscope/study/runner.h"

#include <benchmark/benchmark.h>

namespace rhoscope::bench {

// How often the verdicts are right, on hard scenes that their thresholds were not set on.
namespace {

/// Each case of each scene, with the scene's number as the seed.
std::vector<Tally> onHardScenes(const std::vector<FilterSpec>& filters, std::size_t runs)
{
    const PluginHost plugins = PluginHost::discover();
    std::vector<Tally> tallies;
    for (std::int64_t number = 1001; number <= 1100; ++number) {
        HardScene hard = hardScene(number);
        Study study(
            {.input = {.scene = std::make_shared<const Scene>(std::move(hard.scene)), .settings = hard.settings},
             .filters = filters,
             .seed = static_cast<std::uint64_t>(number),
             .runs = runs});
        runStudy(study, plugins, 0);
        for (Tally& tally : study.tallies)
            tallies.push_back({.judged = tally.judged, .flagged = std::move(tally.flagged)});
    }
    return tallies;
}

void verdictFalseAlarms(benchmark::State& state)
{
    for ([[maybe_unused]] auto unused : state) {
        Tally all;
        for (const Tally& tally : onHardScenes({FilterSpec::parse("robust")}, 50))
            all.add(tally);
        state.counters["runs"] = static_cast<double>(all.judged);
        state.counters["not_sound"] = static_cast<double>(all.judged - all.count(Word::Sound));
        state.counters["not_sound_blind"] =
            static_cast<double>(all.judged - all.count(Word::Sound, &FlaggedRun::blindWord));
    }
}
BENCHMARK(verdictFalseAlarms)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

void verdictCatches(benchmark::State& state)
{
    std::vector<FilterSpec> filters = paperFilters();
    for (FilterSpec filter : paperFilters()) {
        filter.parameters["gate"] = "25";
        filters.push_back(filter);
    }
    for ([[maybe_unused]] auto unused : state) {
        for (const Tally& tally : onHardScenes(filters, 5)) {
            state.counters["runs"].value += static_cast<double>(tally.judged);
            for (const FlaggedRun& run : tally.flagged) {
                if (!isLost(run.word) && !isLost(run.blindWord))
                    continue;
                const std::string kind = !isLost(run.word)                ? "not_lost"
                                         : run.reason.startsWith("wrong") ? "wrong_path_or_map"
                                         : run.word == Word::Diverged     ? "stopped_listening"
                                                                          : "failed";
                ++state.counters[kind].value;
                state.counters[kind + "_caught"].value += isLost(run.blindWord) ? 1 : 0;
            }
        }
    }
}
BENCHMARK(verdictCatches)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

} // namespace

} // namespace rhoscope::bench
