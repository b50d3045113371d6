#include "rhoscope/document/examples.h"
#include "rhoscope/log/camera_logs.h"
#include "rhoscope/record/replay.h"
#include "rhoscope/support/runs.h"

#include <QFileInfo>

namespace rhoscope::test {

class SmootherRunTest : public QObject {
    Q_OBJECT

    static Input desk()
    {
        const std::vector<Example> all = Example::all();
        return std::ranges::find(all, QString("desk"), &Example::name)->document.setup.input;
    }

private slots:
    void theFinalAnswerOwesNothingToAWildGuess()
    {
        const Run near = runFilter(desk(), "smoother:initial-range=0.1");
        const Run far = runFilter(desk(), "smoother:initial-range=100");
        COMPARE_NEAR(far.scale.value(), 1.0, 0.01);
        for (std::size_t step = 0; step < far.revised.size(); ++step)
            COMPARE_NEAR(near.revised.at(step).position, far.revised.at(step).position, 1e-9);
    }

    void aKeyframeReportsItsInnovationsInPixels()
    {
        const Run run = runFilter(desk(), "smoother");
        const StepDetail detail = replayStep(run, 30);
        QCOMPARE(detail.innovations.size(), run.steps[30].result.used);
        for (const api::Innovation& each : detail.innovations) {
            const std::span<const api::Pixel> pixels = run.log->step(30).pixels;
            const api::Pixel& pixel = *std::ranges::find(pixels, each.landmark, &api::Pixel::landmark);
            QVERIFY(each.measured == pixel.position);
            COMPARE_NEAR(each.predicted[1] + each.innovation[1], pixel.position[1], 1e-9);
            QVERIFY(each.covariance[0] > pixel.variance && each.covariance[3] > pixel.variance);
        }
    }

    void theCovarianceAllowsForThePullOfTheGuesses()
    {
        Mean nees;
        for (std::uint64_t seed = 1; seed <= 4; ++seed)
            nees.add(runFilter(desk(), "smoother:initial-range=10", {seed}).summary.poseNees.value().value());
        COMPARE_NEAR(std::log2(nees.value().value()), 0.0, 1);
    }

    void noiseThatIsNotStatedStaysSoInATableOfTracks()
    {
        Log log = desk().makeLog({});
        log.camera.value().inertialNoise.value().isStated = false;
        writeTracks(scratchPath("unstated.csv"), log);
        QVERIFY(!QFileInfo::exists(scratchPath("unstated-imu.yaml")));
        const Run run = runFilter(Input::open(scratchPath("unstated.csv")), "smoother");
        QVERIFY(!run.log->camera.value().inertialNoise.value().isStated);
        QVERIFY(std::ranges::count(run.quantities, QString("estimated gyro noise"), &Series::name) == 1);
    }

    void aCarIsFollowedFromAGuessOfOneMetre()
    {
        REQUIRE_DATA("kitti-tracks");
        const Run run =
            runFilter(Input::open(dataPath("kitti-tracks/0930-0020/tracks.csv")), "smoother:initial-range=1");
        QVERIFY(run.ate.value() < 8);
        COMPARE_NEAR(run.scale.value(), 1.0, 0.02);
    }
};

RHOSCOPE_TEST(SmootherRunTest)

} // namespace rhoscope::test

#include "smoother_run_test.moc"
