#include "paper.h"
#include "rhoscope/core/number.h"
#include "rhoscope/document/comparison.h"
#include "rhoscope/figure/depth_chart.h"
#include "rhoscope/figure/study_charts.h"
#include "rhoscope/models/depth_law.h"

namespace rhoscope {

namespace {

using namespace figure;

/// Fig. 1: the map before the first update that leaves a depth negative for the failure to follow, and after it.
Figure negativeDepthMaps(const Press& press, RunSetup setup)
{
    setup.filter = FilterSpec::parse("inverse-depth");
    const Run run = runSetup(setup, press.plugins);
    const Failure& failure = run.failure.value();
    Figure result{.columns = 2};
    for (const std::size_t step : {failure.onset.value_or(failure.step) - 1, failure.step}) {
        const StepDetail detail = replayStep(run, step);
        const Moment moment{run, detail, detail.stages.size() - 1, failure.landmark};
        const Eigen::Vector2d start = run.log->start.position;
        result.panels.emplace_back(MapPlot{QString("Step %1").arg(step),
                                           mapFigure(moment, setup.input, {.sweep = false}),
                                           {start - Eigen::Vector2d(20, 25), start + Eigen::Vector2d(20, 60)}});
    }
    return result;
}

/// Fig. 2: of the updates that drive a depth negative, the one that drives it furthest, where the two cures differ
/// most.
Figure guardedGaussians(const Press& press, const RunSetup& setup)
{
    const Run run = runSetup(setup, press.plugins);
    Figure result;
    double lowest = 0;
    for (const Event& event : run.events) {
        if (event.kind != EventKind::NegativeDepth)
            continue;
        const StepDetail detail = replayStep(run, event.step);
        const Moment moment{run, detail, Position::of(event).stageIndexIn(detail), event.landmark};
        const models::Gaussian depth = moment.belief().find(*event.landmark)->depth;
        if (depth.mean / depth.sigma() < lowest) {
            lowest = depth.mean / depth.sigma();
            result.panels = {depthChart(moment)};
        }
    }
    return result;
}

/// Fig. 3.
Chart depthLaws()
{
    Chart chart{.x = {"depth coordinate", {-4, 4}}, .y = {"depth (m)", {-10, 10}}};
    const auto add = [&](const QString& name, const models::DepthLaw& law) {
        Curve curve{name, seriesStroke(chart.curves.size())};
        for (int i = -400; i <= 400; ++i)
            curve.points.emplace_back(i / 100.0,
                                      std::isfinite(law.depth(i / 100.0)) ? law.depth(i / 100.0) : api::none);
        chart.curves.push_back(std::move(curve));
    };
    add("inverse depth, 1/ρ", models::InverseDepthLaw());
    add("negative log, exp(-l)", models::NegativeLogLaw(1, 1));
    return chart;
}

Study someOf(Study study, const std::vector<std::size_t>& filters)
{
    Study part = study;
    part.plan.filters.clear();
    part.tallies.clear();
    for (const std::size_t filter : filters) {
        part.plan.filters.push_back(study.plan.filters[filter]);
        part.tallies.push_back(std::move(study.tallies[filter]));
    }
    return part;
}

QString percentOf(const Tally& tally)
{
    return QString::number(100 * tally.failureRate().value_or(0), 'f', 1);
}

// In the order of paperFilters().
enum Method : std::size_t { Plain, PlainSecond, Cut, CutSecond, Moved, MovedSecond, Logarithm, LogarithmSecond };

TextTable failureTable(const Study& study)
{
    TextTable table{
        .headings = {{"Parameterisation"}, {"Failures"}, {"Runs"}, {"Rate (%)"}, {"95% interval"}, {"Paper (%)"}}};
    const auto add = [&](Method method, const QString& name, const QString& paper) {
        const Tally& tally = study.tallies[method];
        const auto [low, high] = tally.failureInterval();
        table.rows.push_back(
            {{name, QString::number(tally.failures.size()), QString::number(tally.runs), percentOf(tally),
              QString("%1 to %2").arg(100 * low, 0, 'f', 1).arg(100 * high, 0, 'f', 1), paper}});
    };
    add(Moved, "Inverse depth, translated", "6.1");
    add(Logarithm, "Negative log", "0.7");
    add(MovedSecond, "Inverse depth, translated, second order", "0");
    add(LogarithmSecond, "Negative log, second order", "0");
    return table;
}

/// The paper states no rule for its verdicts. Ours: high under 1% of failures, moderate under 10%.
TextTable verdictTable(const Study& study)
{
    TextTable table{.headings = {{"Method"}, {"Failures (%)"}, {"Effectiveness"}, {"Paper"}}};
    const auto add = [&](Method method, const QString& name, const QString& paper) {
        const double rate = study.tallies[method].failureRate().value_or(1);
        const QString verdict = rate < 0.01 ? "high" : (rate < 0.1 ? "moderate" : "ineffective");
        table.rows.push_back({{name, percentOf(study.tallies[method]), verdict, paper}});
    };
    add(PlainSecond, "Second order alone", "ineffective");
    add(Cut, "Joint truncation", "ineffective");
    add(CutSecond, "Joint truncation, second order", "ineffective");
    add(Moved, "Translation", "moderate");
    add(MovedSecond, "Translation, second order", "high");
    add(Logarithm, "Negative log", "high");
    return table;
}

} // namespace

void makeParsleyJulier(const Press& press)
{
    const RunSetup street = Press::example("street");
    const auto print = [&](const QString& name, const Figure& content, double width = Page::oneColumn) {
        press.print({"parsley-julier-" + name, content, width});
    };
    print("fig-1", negativeDepthMaps(press, street), Page::twoColumns);
    print("fig-2", guardedGaussians(press, street));
    print("fig-3", {{depthLaws()}});
    print("fig-4", {{MapPlot{{}, mapFigure({}, street.input, {.labels = false}), mapBounds(nullptr, street.input)}}});

    const Study study = press.study({.input = street.input,
                                     .filters = paperFilters(),
                                     .runs = StudyPlan::usualCap(press.runs),
                                     .successes = press.runs,
                                     .stateNees = true});
    const std::vector<Chart> errors = meanErrorCharts(someOf(study, {Moved, Logarithm}));
    print("fig-5", {{errors.begin(), errors.end()}, 1});
    print("fig-6", {{stateNeesChart(someOf(study, {Moved, Logarithm}))}});
    print("fig-7", {{stateNeesChart(someOf(study, {MovedSecond, LogarithmSecond}))}});
    print("table-1", {{failureTable(study)}}, Page::twoColumns);
    print("table-2", {{verdictTable(study)}}, Page::twoColumns);
}

} // namespace rhoscope
