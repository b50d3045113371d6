#include "rhoscope/judge/metrics.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/record/replay.h"
#include "rhoscope/scene/hard_scene.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class RobustTest : public QObject {
    Q_OBJECT

private slots:
    void itSurvivesHardScenesAndStaysHonest()
    {
        std::vector<double> nees;
        for (std::int64_t number = 1; number <= 12; ++number) {
            const HardScene hard = hardScene(number);
            QVERIFY(hard.scene == hardScene(number).scene && hard.scene != hardScene(number + 1).scene);
            const Run run = runFilter({.scene = std::make_shared<const Scene>(hard.scene), .settings = hard.settings},
                                      "robust", {static_cast<std::uint64_t>(number)}, Keep::Results);
            const RunSummary& summary = run.summary;
            QVERIFY(!run.failure);
            QVERIFY(100 * summary.sightings.gated < summary.sightings.used);
            nees.push_back(summary.poseNees.value().value());
        }
        COMPARE_NEAR(medianOf(nees).value(), 1.0, 0.5);
    }

    void itClosesLongLapsAndStaysHonest()
    {
        std::vector<double> nees;
        for (std::int64_t number = -1; number >= -8; --number) {
            const HardScene hard = hardScene(number);
            QVERIFY(hard.scene.laps > 1 && hard.scene != hardScene(-number).scene);
            const Run run = runFilter({.scene = std::make_shared<const Scene>(hard.scene), .settings = hard.settings},
                                      "robust", {}, Keep::Results);
            QVERIFY(!isLost(run.verdict.word) && !isLost(run.blindVerdict.word));
            QVERIFY(run.summary.sightings.ignored > 0 &&
                    100 * run.summary.sightings.gated < run.summary.sightings.used);
            nees.push_back(run.summary.poseNees.value().value());
        }
        COMPARE_NEAR(medianOf(nees).value(), 1.0, 0.5);
    }

    void aLoopTooLongToReviseOftenIsClosedToo()
    {
        // 600 m and 100 beacons, after which the vehicle is tens of metres from where it thinks that it is.
        Scene scene;
        for (int i = 0; i < 33; ++i)
            scene.waypoints.emplace_back(100 * models::unitVector(2 * models::pi * i / 30));
        for (int i = 0; i < 100; ++i)
            scene.beacons.push_back({{}, (i % 2 == 0 ? 94 : 106) * models::unitVector(2 * models::pi * i / 100)});
        scene.nameObjects();
        const Run run =
            runFilter({.scene = std::make_shared<const Scene>(scene),
                       .settings = {{"sensor.range", "20"}, {"sensor.every", "5"}, {"vehicle.steer-sigma-deg", "5"}}},
                      "robust");
        const auto errorAt = [&](std::size_t step) {
            return (run.steps[step].pose.mean.position - run.log->truth.pose(step).value().position).norm();
        };
        std::size_t step = 0;
        while (step < run.steps.size() && run.steps[step].result.ignored == 0)
            ++step;
        QVERIFY(step > 2000 && step + 50 < run.steps.size() && errorAt(step) > 10);
        QCOMPARE(replayStep(run, step).stages[1].label, "Hold");
        const Event* closure = run.firstEvent(EventKind::Closure);
        QVERIFY(closure && closure->step > step && errorAt(closure->step) < errorAt(closure->step - 1) / 3);
        QVERIFY(errorAt(run.steps.size() - 1) < 3);
        QCOMPARE(run.verdict.word, Word::Sound);
    }

    void theReleasedNumbersKeepTheirScenes()
    {
        const Scene scene = hardScene(1001).scene;
        QCOMPARE(scene.beacons.size(), 26U);
        COMPARE_NEAR(scene.beacons.back().position, Eigen::Vector2d(37.6, 801.9), 1e-9);
    }

    void aBearingFarFromLinearGetsItsExactPosterior()
    {
        // From (0, 0) and then (0, 8), a landmark at (20, 0), against a prior of 0.2 +- 0.1 for its inverse depth.
        constexpr double variance = 1e-4;
        const double bearing = std::atan2(-8, 20);
        const Run run = runFilter(exactLog({{}, {{0, 8}, 0}}, {0, bearing}, variance),
                                  "robust:prior-mean=0.2,prior-variance=0.01,convert=0");
        std::array<double, 3> moments{};
        for (int i = 0; i < 400; ++i) {
            for (int j = -50; j <= 50; ++j) {
                const double rho = 0.03 + i * 1e-4;
                const double angle = j * 1e-3;
                const double miss = bearing - std::atan2(std::sin(angle) - 8 * rho, std::cos(angle));
                const double weight =
                    std::exp(-(std::pow(rho - 0.2, 2) / 0.01 + (angle * angle + miss * miss) / variance) / 2) * 1e-7;
                moments = {moments[0] + weight, moments[1] + weight * rho, moments[2] + weight * rho * rho};
            }
        }
        const double mean = moments[1] / moments[0];
        COMPARE_NEAR(run.last.landmarks[0].depth.mean, mean, 2e-5);
        COMPARE_NEAR(run.last.landmarks[0].depth.variance / (moments[2] / moments[0] - mean * mean), 1.0, 0.01);
        COMPARE_NEAR(run.steps[1].result.logLikelihood,
                     std::log(moments[0] / std::pow(2 * std::numbers::pi, 1.5) / (0.1 * variance)), 0.01);
        QCOMPARE(replayStep(run, 1).stages[2].label, "Exact");
    }

    void anOutlierCountsInTheLikelihoodAndHardlyInTheState()
    {
        const Run run = runFilter(exactLog({{}, {}}, {0, 1}, 1e-4), "robust");
        COMPARE_NEAR(run.steps[1].result.squaredInnovation, 5000.0, 1e-6);
        QVERIFY(run.failure);
        // Its squared distance is 200 times the limit of 25, so half of it is taken, over 200 cubed.
        COMPARE_NEAR(run.last.landmarks[0].ray.heading, 0.5 / 8e6, 1e-12);
    }

    void aLandmarkDeadAheadIsNeverPassed()
    {
        std::vector<Pose2> poses(60);
        for (std::size_t step = 0; step < poses.size(); ++step)
            poses[step].position.x() = static_cast<double>(step);
        const Run run = runFilter(exactLog(poses, std::vector<double>(60), 4e-4), "robust");
        QVERIFY(!run.failure);
        QVERIFY(run.last.landmarks[0].position.x() > 59);
    }

    void aLandmarkThatIsPulledPastTheSensorComesBack()
    {
        // At step 180 an update puts b2 behind the vehicle, which then passes it at 2.6 m.
        const HardScene hard = hardScene(220);
        const Run run = runFilter({.scene = std::make_shared<const Scene>(hard.scene), .settings = hard.settings},
                                  "robust", {220, 30}, Keep::Results);
        QVERIFY(!run.failure && run.verdict.word == Word::Sound);
    }

    void theSmootherBeatsItsFilterWhateverTheGuess()
    {
        const Input loop = exampleScene("loop");
        const Run near = runFilter(loop, "smoother:initial-range=10", {}, Keep::Results);
        const Run far = runFilter(loop, "smoother:initial-range=100", {}, Keep::Results);
        QCOMPARE(near.answers.size(), 3U);
        QVERIFY(near.ate.value() < near.answers[0].ate.value());
        COMPARE_NEAR(near.revised.at(700).position, far.revised.at(700).position, 0.01);
    }
};

RHOSCOPE_TEST(RobustTest)

} // namespace rhoscope::test

#include "robust_test.moc"
