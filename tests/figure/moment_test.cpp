#include "rhoscope/figure/depth_chart.h"
#include "rhoscope/figure/depth_history.h"
#include "rhoscope/figure/map_figure.h"
#include "rhoscope/figure/narration.h"
#include "rhoscope/figure/run_charts.h"
#include "rhoscope/figure/update_tables.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class MomentTest : public QObject {
    Q_OBJECT

    /// A landmark at rho = 0.05 +- 0.1 is seen again from one metre to the right, on the wrong side of its first ray.
    /// The EKF takes it to rho = -0.0501.
    struct Story {
        Run run;
        StepDetail detail;

        explicit Story(const QString& spec)
            : run(runFilter(makeLog(), spec)), detail(replayStep(run, 1, {.posteriorOf = 0}))
        {
        }
        figure::Moment at(api::Stage stage) const { return {run, detail, detail.find(stage).value(), 0}; }

        static Log makeLog()
        {
            Log log = exactLog({{}, {{0, -1}, 0}}, {0, -0.15}, 0.005);
            log.truth = {{lifted({}), lifted({{0, -1}, 0})}, {Eigen::Vector3d(50, 0, 0)}, true, true};
            return log;
        }
    };

    static QString negative(const QString& guard)
    {
        return "inverse-depth:prior-mean=0.05,prior-variance=0.01,guard=" + guard;
    }

    static QString legendOf(const figure::Chart& chart)
    {
        QStringList names;
        for (const figure::LegendEntry& entry : chart.legend())
            names << entry.name;
        return names.join('|');
    }

    static double peakOf(const figure::Curve& curve)
    {
        return std::ranges::max(curve.points, {}, [](const auto& p) { return p.y(); }).x();
    }

private slots:
    void aNegativeDepthShowsBothRemediesUnderEveryGuard()
    {
        for (const char* guard : {"none", "translate", "truncate", "truncate-joint", "skip"}) {
            const figure::Chart chart = figure::depthChart(Story(negative(guard)).at(api::Stage::Update));
            QCOMPARE(legendOf(chart), "before the update|after the update|truncated|translated|exact posterior|truth, "
                                      "50 m|negative depth, probability 76%");
            COMPARE_NEAR(peakOf(chart.curves[0]), 0.05, 1e-12);
            COMPARE_NEAR(peakOf(chart.curves[1]), -0.05, 0.001);
            COMPARE_NEAR(peakOf(chart.curves[2]), 0.0417, 0.001);
            COMPARE_NEAR(peakOf(chart.curves[3]), 1e-6, 1e-12);
            QCOMPARE(chart.rules[0].value, 0.02);
        }
    }

    void curvesArriveWithTheirStagesOnAxesThatKeepStill()
    {
        const Story story(negative("truncate"));
        const figure::Chart before = figure::depthChart(story.at(api::Stage::Innovate));
        const figure::Chart after = figure::depthChart(story.at(api::Stage::Guard));
        QCOMPARE(before.curves.size(), 1U);
        VERIFY_CONTAINS(legendOf(after), "truncated = after the guard");
        QVERIFY(before.x.range == after.x.range && before.y.range == after.y.range);
    }

    void theSecondScaleIsInMetres()
    {
        const figure::Chart chart = figure::depthChart(Story(negative("none")).at(api::Stage::Update));
        const auto valueOf = [&](const QString& label) {
            return std::ranges::find(chart.top->candidates, label, &figure::Tick::label)->value;
        };
        QCOMPARE(valueOf("∞"), 0.0);
        QCOMPARE(valueOf("10"), 0.1);
        QCOMPARE(valueOf("-5"), -0.2);
    }

    void logDepthAndRangeAreServedToo()
    {
        const figure::Chart log = figure::depthChart(Story("negative-log").at(api::Stage::Update));
        QCOMPARE(log.x.title, "negative log depth l");
        QVERIFY(log.zones.empty() && log.top);
        COMPARE_NEAR(log.rules[0].value, -std::log(50), 1e-12);
        VERIFY_CONTAINS(legendOf(log), "exact posterior");

        const figure::Chart range = figure::depthChart(Story("cartesian").at(api::Stage::Update));
        QCOMPARE(range.x.title, "range r (m)");
        QVERIFY(!range.zones.empty() && !range.top);
    }

    void eachStageHasItsSentence()
    {
        const Story story(negative("translate"));
        QCOMPARE(figure::narrate(story.at(api::Stage::Innovate)),
                 "L was seen 11.5° to the right of its prediction, which is 1.4 sigma.");
        QCOMPARE(figure::narrate(story.at(api::Stage::Update)),
                 "L's inverse depth fell to -0.0501, which puts it 20 m behind its anchor.");
        VERIFY_CONTAINS(figure::narrate(story.at(api::Stage::Guard)), "from -0.0501 to 1e-6, and widened its sigma");
        VERIFY_CONTAINS(figure::narrate(Story(negative("skip")).at(api::Stage::Guard)), "the whole update was undone");
    }

    void theTableHasTheSightingInDegrees()
    {
        // Predicted atan(0.05); the variance is about 0.02 square radians; the depth's sigma is 40 m at 20 m.
        const QStringList cells =
            figure::sightingTable(Story(negative("none")).at(api::Stage::Update)).rows.at(0).cells;
        QCOMPARE(cells, QStringList({"L", "2.86", "-8.59", "-11.46", "65.4", "2.86", "8"}));
        QCOMPARE(figure::likelihoodText(std::log(2.5) - 1432 * std::numbers::ln10), "2.5e-1432");
    }

    void everyViewOfADivergedRunHasUsableAxes()
    {
        const Input input = exampleScene("dead-ahead");
        for (const char* spec : {"inverse-depth", "cartesian:update=iterated,backtracking=off",
                                 "negative-log:depth-max=1e8", "dead-reckoning:fault=nan"}) {
            const Run run = runFilter(input, spec);
            std::vector<figure::Chart> charts = figure::errorCharts(run);
            charts.insert(charts.end(), {figure::neesChart(run), figure::nisChart(run), figure::likelihoodChart(run)});
            for (std::size_t step = run.steps.size() - 1; step < run.steps.size(); step -= 61) {
                const StepDetail detail = replayStep(run, step, {.posteriorOf = 0});
                for (std::size_t stage = 0; stage < detail.stages.size(); ++stage) {
                    const figure::Moment moment{run, detail, stage, 0};
                    charts.push_back(figure::depthChart(moment));
                    charts.push_back(figure::depthHistoryCharts(moment).back());
                    QVERIFY(figure::narrate(moment).endsWith('.') &&
                            !figure::mapFigure(moment, input, {}).shapes.empty());
                }
            }
            for (const figure::Chart& chart : charts)
                for (const figure::Axis& axis : {chart.x, chart.y})
                    QVERIFY2(std::isfinite(axis.range.span()) && axis.range.span() > 0 && axis.ticks(6).size() < 20,
                             spec);
        }
    }
};

RHOSCOPE_TEST(MomentTest)

} // namespace rhoscope::test

#include "moment_test.moc"
