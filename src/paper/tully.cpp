#include "paper.h"
#include "rhoscope/core/number.h"
#include "rhoscope/figure/study_charts.h"
#include "rhoscope/record/recorder.h"

namespace rhoscope {

namespace {

/// Fig. 3: where two perfect bearings leave a landmark at the origin, against where it was first put.
figure::Chart twoSightings(const Press& press, const QString& filter, const QString& title, double variance)
{
    Input input = Press::example("two-sightings").input;
    input.settings["sensor.sigma-deg"] = "1e-4";
    const auto log = std::make_shared<const Log>(input.simulator().clean());

    figure::Chart chart{.title = title, .x = {"first placed at x (m)", {-1, 5}}, .y = {"x after (m)", {-6, 3}}};
    for (const char* update : {"ekf", "iterated"}) {
        figure::Curve curve{update, figure::seriesStroke(chart.curves.size())};
        for (int i = 1; i <= 300; ++i) {
            const double range = i / 50.0;
            const FilterSpec spec{
                filter,
                {{"update", update}, {"initial-range", exactText(range)}, {"prior-variance", exactText(variance)}}};
            const Run run = recordRun(log, FilterFactory(press.plugins, spec), Keep::Results);
            const double x = run.last.landmarks.at(0).position.x();
            // An inverse depth that passes zero comes back from the other side.
            if (!curve.points.empty() && std::abs(x - curve.points.back().y()) > 20)
                curve.points.emplace_back(range - 1, api::none);
            curve.points.emplace_back(range - 1, x);
        }
        chart.curves.push_back(std::move(curve));
    }
    return chart;
}

/// Figs. 5 and 6, with the failures beside the map error, which counts the survivors alone.
figure::Figure sweepOf(const Press& press, const QString& sweep, const QString& axisTitle)
{
    StudyPlan plan{.input = Press::example("half-turn").input,
                   .runs = std::max<std::size_t>(press.runs / 10, 2),
                   .sweep = Sweep::parse(sweep)};
    for (const char* spec : {"cartesian", "cartesian:update=iterated", "inverse-depth:guard=skip",
                             "inverse-depth:guard=skip,update=iterated"})
        plan.filters.push_back(FilterSpec::parse(spec));
    std::vector<figure::Chart> charts = figure::sweepCharts(press.study(plan));
    for (figure::Chart& chart : charts)
        chart.x.title = axisTitle;
    return {{charts[0], charts[1]}, 1};
}

} // namespace

void makeTully(const Press& press)
{
    press.print(
        {"tully-fig-3",
         {{twoSightings(press, "cartesian", "x, y", 1e6), twoSightings(press, "inverse-depth", "Inverse depth", 1)},
          1}});
    press.print({"tully-fig-5", sweepOf(press, "initial-range=2,5,10,20,50,100,200", "initial range (m)")});
    press.print({"tully-fig-6", sweepOf(press, "sensor.every=1,2,5,10,20,50", "steps between sightings")});
}

} // namespace rhoscope
