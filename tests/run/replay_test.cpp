#include "rhoscope/models/angle.h"
#include "rhoscope/record/replay.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class ReplayTest : public QObject {
    Q_OBJECT

private slots:
    void replayGivesTheSameBits_data()
    {
        QTest::addColumn<QString>("spec");
        for (const char* spec :
             {"inverse-depth", "inverse-depth:guard=skip", "inverse-depth:guard=truncate,update=second-order",
              "negative-log:gate=4", "cartesian:update=iterated"})
            QTest::newRow(spec) << spec;
    }

    /// The steps before the one asked for are taken with no observer, so this also holds that observing changes
    /// nothing.
    void replayGivesTheSameBits()
    {
        QFETCH(QString, spec);
        const Run run = runFilter(exampleScene("street"), spec);
        for (std::size_t step = run.steps.size() - 1; step < run.steps.size(); step -= 37) {
            const BodyBelief replayed = replayStep(run, step).stages.back().belief.pose;
            COMPARE_NEAR(replayed.mean.vector(), run.steps[step].pose.mean.vector(), 0);
            COMPARE_NEAR(replayed.covariance, run.steps[step].pose.covariance, 0);
        }
    }

    void checkpointsKeepToTheirBudgetAndStayExact()
    {
        Run run = runFilter(exampleScene("street"), "negative-log");
        FilterHandle filter = FilterFactory(plugins(), run.filter).create(*run.log);
        run.checkpoints = Checkpoints(std::chrono::microseconds(0), 1'000'000);
        for (std::size_t step = 0; step < run.log->size(); ++step) {
            run.checkpoints.offer(step, filter);
            filter.step(run.log->step(step));
        }
        QVERIFY(run.checkpoints.size() < 40 && run.checkpoints.before(379).step > 300);
        for (const std::size_t step : {0, 1, 200, 379})
            COMPARE_NEAR(replayStep(run, step).stages.back().belief.pose.covariance, run.steps[step].pose.covariance,
                         0);
    }

    void stagesComeInOrder()
    {
        using enum api::Stage;
        const Run run = runFilter(exampleScene("street"), "inverse-depth:guard=translate");
        const Event& event = *run.firstEvent(EventKind::NegativeDepth);
        const StepDetail detail = replayStep(run, event.step);
        QVERIFY(
            std::ranges::equal(detail.stages, std::vector{Predict, Innovate, Update, Guard}, {}, &StageDetail::kind));
        QVERIFY(detail.stages[2].belief.find(*event.landmark)->depth.mean < 0);
        QCOMPARE(detail.stages[3].belief.find(*event.landmark)->depth.mean, 1e-6);
        QCOMPARE(replayStep(run, 0).stages.at(0).kind, Add);
    }

    void anAnchorIsFullyCorrelatedWithThePoseThatItCopies()
    {
        const Run run = runFilter(exampleScene("street"), "negative-log");
        std::size_t step = 5;
        while (run.steps[step].result.added == 0)
            ++step;
        const StageDetail stage = replayStep(run, step, {.correlation = true}).stages.back();
        const auto anchor = static_cast<Eigen::Index>(stage.belief.landmarks.back().stateOffset);
        COMPARE_NEAR(stage.correlation->cells(0, anchor), 1, 1e-6);
        COMPARE_NEAR(stage.correlation->cells(anchor + 2, 0), 0, 1e-6);
    }

    void exactPosteriorMatchesBruteForce_data()
    {
        QTest::addColumn<QString>("spec");
        for (const char* spec : {"inverse-depth", "inverse-depth:model=direction", "negative-log", "cartesian"})
            QTest::newRow(spec) << spec;
    }

    /// Against importance sampling of every state, with no derivative and no Gaussian fitted.
    void exactPosteriorMatchesBruteForce()
    {
        QFETCH(QString, spec);
        constexpr double sigma = 0.02;
        constexpr double measured = 0.34;
        Log log = exactLog({{}}, {0.3}, sigma * sigma);
        log.addStep(1, makeOdometry({{2, 0}, 0}, Eigen::Vector3d(0.01, 0.0025, 1e-4).asDiagonal()));
        log.addSighting({0, measured, sigma * sigma});
        const Run run = runFilter(log, spec);
        const StepDetail detail = replayStep(run, 1, {.posteriorOf = 0});
        const LandmarkBelief& prior = detail.before.landmarks[0];

        Random random(5);
        Eigen::Vector3d sums = Eigen::Vector3d::Zero();
        for (int i = 0; i < 150'000; ++i) {
            const double c = prior.depth.mean + prior.depth.sigma() * random.gaussian();
            const double depth = run.scales[prior.scale].metres(c);
            const double error = sigma * random.gaussian();
            const double along = prior.anchored ? depth * std::cos(error) : depth;
            const double across = prior.anchored ? depth * std::sin(error) : prior.depth.mean * error;
            const double x = along * std::cos(0.3) - across * std::sin(0.3) - 2 - 0.1 * random.gaussian();
            const double y = along * std::sin(0.3) + across * std::cos(0.3) - 0.05 * random.gaussian();
            const double flip = spec.contains("direction") && depth < 0 ? models::pi : 0;
            const double residual = models::wrapAngle(measured - std::atan2(y, x) - flip + 0.01 * random.gaussian());
            sums += std::exp(-residual * residual / (2 * sigma * sigma)) * Eigen::Vector3d(1, c, c * c);
        }
        const double mean = sums[1] / sums[0];
        const double spread = std::sqrt(sums[2] / sums[0] - mean * mean);
        COMPARE_NEAR(detail.posterior.value().moments.mean, mean, 0.03 * spread);
        COMPARE_NEAR(detail.posterior->moments.sigma(), spread, 0.03 * spread);
    }
};

RHOSCOPE_TEST(ReplayTest)

} // namespace rhoscope::test

#include "replay_test.moc"
