#include "rhoscope/document/examples.h"
#include "rhoscope/judge/metrics.h"
#include "rhoscope/log/camera_logs.h"
#include "rhoscope/record/replay.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class CameraRunTest : public QObject {
    Q_OBJECT

    static Input example(const QString& name)
    {
        const std::vector<Example> all = Example::all();
        return std::ranges::find(all, name, &Example::name)->document.setup.input;
    }

    static double finalQuantity(const Run& run, const QString& name)
    {
        return std::ranges::find(run.quantities, name, &Series::name)->points.back().y();
    }

private slots:
    void farBeaconsKeepInfinityAndNearOnesConvert()
    {
        const Run run = runFilter(example("walk"), "monocular");
        QVERIFY(!run.failure && !run.knowsScale && !run.scale);
        std::array<int, 2> counts{};
        for (const LandmarkBelief& landmark : run.last.landmarks) {
            const QString& name = run.log->name(landmark.id);
            counts[0] += name.startsWith("far") && landmark.anchored &&
                                 std::abs(landmark.depth.mean) < 3 * landmark.depth.sigma()
                             ? 1
                             : 0;
            counts[1] += name.startsWith("post") && !landmark.anchored ? 1 : 0;
        }
        QCOMPARE(counts[0], 10);
        QVERIFY(counts[1] >= 25);
        QVERIFY(run.ate.value() < 0.02 * 16);
        COMPARE_NEAR(run.last.pose.body().rotation, run.truth.bodies.back().value().rotation, 0.01);
        QVERIFY(replayStep(run, 30).stages.back().belief.pose.body().position == run.steps[30].pose.body().position);
    }

    void beaconsAtTheHorizonAloneHoldTheAttitude()
    {
        Input input = example("walk");
        Scene scene = *input.scene;
        std::erase_if(scene.beacons, [](const Beacon& beacon) { return !beacon.name.startsWith("far"); });
        input.scene = std::make_shared<const Scene>(scene);
        const Run run = runFilter(input, "monocular");
        // With nothing in view it would be lost within seconds. It claims three degrees, and is right within the 99.9%
        // bound.
        QVERIFY(run.last.pose.spatial->covariance.diagonal().tail<3>().sum() < 0.05 * 0.05);
        QVERIFY(3 * run.nees.back() < 16.27);
    }

    void theOthersRejectAWrongMatch()
    {
        Log log = example("walk").makeLog({});
        const LandmarkId wrong = log.pixelsAt(60)[2].landmark;
        log.pixelsAt(60)[2].position[1] += 8;
        for (const api::Innovation& innovation : replayStep(runFilter(log, "monocular"), 60).innovations)
            QCOMPARE(innovation.use == api::SightingUse::Rejected, innovation.landmark == wrong);
    }

    void theGuessBiasesTheScaleUntilItIsRemoved()
    {
        const Run near = runFilter(example("desk"), "smoother:initial-range=1");
        const Run far = runFilter(example("desk"), "smoother:initial-range=10");
        QCOMPARE(far.steps.size(), 64U);
        QVERIFY(far.answers.at(1).scale.value() > 1.02);
        COMPARE_NEAR(far.scale.value(), 1.0, 0.01);
        for (std::size_t step = 0; step < 64; ++step)
            COMPARE_NEAR(near.revised.at(step).position, far.revised.at(step).position, 0.002);
        QCOMPARE(runFilter(example("desk"), "smoother:initial-range=10,answer=guessed").scale, far.answers[1].scale);

        const StepDetail last = replayStep(far, 63, {.correlation = true});
        QCOMPARE(last.stages.front().sparsity->guesses, 40U);
        QCOMPARE(last.stages.back().sparsity->guesses, 0U);
    }

    void aPerfectInertialSensorDoesNoHarm()
    {
        Input input = example("desk");
        input.settings["inertial.accelerometer-noise"] = input.settings["inertial.gyro-noise"] = "0";
        COMPARE_NEAR(runFilter(input, "smoother").scale.value(), 1.0, 0.01);
    }

    void aScaleThatCannotBeObservedIsNotGiven()
    {
        Input steady = example("desk");
        steady.scene = std::make_shared<const Scene>(Scene{steady.scene->beacons, {{-1, 0, 1.2}, {1, 0, 1.2}}});
        Input blind = example("desk");
        blind.settings["inertial.sensor"] = "off";
        for (const auto& [input, reason] :
             {std::pair(steady, "accelerated too little"), std::pair(blind, "no inertial data")}) {
            const Run run = runFilter(input, "smoother");
            QVERIFY(!run.knowsScale && !run.scale);
            VERIFY_CONTAINS(run.last.undetermined, reason);
            QVERIFY(run.ate.value() < 0.02);
        }
    }

    void tracksReadBackAsTheSameRun()
    {
        const Input desk = example("desk");
        writeTracks(scratchPath("desk.csv"), desk.makeLog({}));
        const Run direct = runFilter(desk, "smoother");
        const Run read = runFilter(Input::open(scratchPath("desk.csv")), "smoother");
        COMPARE_NEAR(read.revised.at(40).position.norm(),
                     (direct.revised.at(40).position - direct.revised[0].position).norm(), 1e-4);
    }

    void eurocIsWithinItsBounds()
    {
        REQUIRE_DATA("euroc-mh01");
        const Input input = Input::open(dataPath("euroc-mh01"));
        QVERIFY(runFilter(input, "monocular").ate.value() < 0.0085);
        const Run near = runFilter(input, "smoother:initial-range=0.5");
        const Run far = runFilter(input, "smoother:initial-range=20");
        QVERIFY(far.ate.value() < 0.0085 && far.answers[1].ate.value() > 0.05);
        COMPARE_NEAR(far.scale.value(), 1.0035, 0.001);
        COMPARE_NEAR(finalQuantity(far, "gyro bias, x"), -0.0032, 0.001);
        COMPARE_NEAR(finalQuantity(far, "gyro bias, y"), 0.0213, 0.001);
        QEXPECT_FAIL("", "It is 0.0011 rad/s above what the truth implies.", Continue);
        QVERIFY(std::abs(finalQuantity(far, "gyro bias, z") - 0.0785) <= 0.001);
        for (std::size_t step = 0; step < 340; ++step)
            QVERIFY((near.revised.at(step).position - far.revised.at(step).position).norm() < 0.0005);
    }

    void theRectangleOnTheDeskHasItsProportions()
    {
        REQUIRE_DATA("scenelib-testseq");
        const Run run = runFilter(Input::open(dataPath("scenelib-testseq")), "monocular");
        QCOMPARE(std::ranges::count_if(run.steps, [](const StepRecord& step) { return step.result.used >= 10; }), 869);
        std::vector<Eigen::Vector3d> corners;
        for (const Eigen::Vector2d& corner : {Eigen::Vector2d(120, 112), Eigen::Vector2d(178, 111),
                                              Eigen::Vector2d(120, 153), Eigen::Vector2d(179, 153)})
            for (const api::Pixel& pixel : run.log->step(0).pixels)
                if (const LandmarkBelief* landmark = run.last.find(pixel.landmark);
                    landmark && (Eigen::Vector2d(pixel.position.data()) - corner).norm() < 4)
                    corners.emplace_back(landmark->spatial->position.data());
        QCOMPARE(corners.size(), 4U);
        const auto side = [&](int a, int b) { return (corners[a] - corners[b]).norm(); };
        COMPARE_NEAR((side(0, 1) + side(2, 3)) / (side(0, 2) + side(1, 3)) / (0.21 / 0.1485), 1.0, 0.0205);
    }
};

RHOSCOPE_TEST(CameraRunTest)

} // namespace rhoscope::test

#include "camera_run_test.moc"
