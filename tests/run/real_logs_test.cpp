#include "rhoscope/judge/metrics.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/runs.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class RealLogsTest : public QObject {
    Q_OBJECT

private slots:
    void theErrorsAreThoseOfAnIndependentImplementation_data()
    {
        QTest::addColumn<QString>("path");
        QTest::addColumn<QString>("settings");
        QTest::addColumn<QString>("filter");
        QTest::addColumn<double>("ate");
        const QString best = "negative-log:update=second-order,depth-max=10";
        QTest::newRow("MRCLAM 6") << "mrclam/MRCLAM_Dataset6/Robot3_Measurement.dat"
                                  << "sensor.sigma-deg=1" << best + ",gate=25" << 0.16;
        QTest::newRow("MRCLAM 7") << "mrclam/MRCLAM_Dataset7"
                                  << "sensor.sigma-deg=1" << best + ",gate=25" << 0.27;
        QTest::newRow("woods") << "lost-in-the-woods"
                               << "sensor.sigma-deg=1.5,sensor.offset=0.219,odometry.slip-sigma=0.02" << best << 0.040;
        QTest::newRow("Sapienza") << "sapienza-bearing-only/slam2D_bearing_only_initial_guess.g2o"
                                  << "" << best << 0.19;
    }

    void theErrorsAreThoseOfAnIndependentImplementation()
    {
        QFETCH(QString, path);
        QFETCH(QString, settings);
        QFETCH(QString, filter);
        QFETCH(double, ate);
        REQUIRE_DATA(path);
        Input input = Input::open(dataPath(path));
        input.settings = FilterSpec::parse("x:" + settings).parameters;
        if (path.endsWith(".g2o"))
            input.openTruth(dataPath(path).replace("initial_guess", "ground_truth"));
        COMPARE_NEAR(runFilter(input, filter, {}, Keep::Results).ate.value(), ate, 0.05 * ate);
    }

    void aSceneExportedAsTablesGivesTheSameRun()
    {
        for (const char* model : {"bicycle", "unicycle"}) {
            Input scene = exampleScene("street");
            scene.settings = {{"vehicle.model", model}, {"sensor.offset", "0.5"}};
            scene.writeTables(scratchPath(model), {3});
            const Run simulated = runFilter(scene, "negative-log:update=second-order", {3});
            const Run read = runFilter(Input::open(scratchPath(model)), "negative-log:update=second-order");
            COMPARE_NEAR(*read.ate, *simulated.ate, 1e-6);
            VERIFY_CONTAINS(errorOf([&] { scene.writeTables(scratchPath(model), {}); }), "holds a log already");
        }
    }

    void aTruthOfLandmarksAloneIsEnoughToRun()
    {
        Log log = exampleScene("street").makeLog({});
        log.truth = {.points = log.truth.points};
        QVERIFY(runFilter(std::move(log), "negative-log:update=second-order").fit.has_value());
    }

    void aStraightPathAligns()
    {
        Input input =
            Input::open(scratchFile("line.txt", "ODOMETRY 0 1 1 0 0 1 0 0 1 0 1\nODOMETRY 1 2 1 0 0 1 0 0 1 0 1\n"
                                                "LANDMARK 0 5 1 1 1 0 1\n"));
        input.openTruth(scratchFile(
            "line.csv", "time;x;y;heading (deg)\n0;500000;7000002;-90\n1;500000;7000001;-90\n2;500000;7000000;-90\n"));
        const Run run = runFilter(input, "cartesian");
        COMPARE_NEAR(*run.ate, 0.0, 1e-8);
        COMPARE_NEAR(run.truth.pose(2)->vector(), Eigen::Vector3d(2, 0, 0), 1e-8);
    }
};

RHOSCOPE_TEST(RealLogsTest)

} // namespace rhoscope::test

#include "real_logs_test.moc"
