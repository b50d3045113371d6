#include "rhoscope/log/formats.h"
#include "rhoscope/log/g2o_writer.h"
#include "rhoscope/log/noisy_motion.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

#include <QDir>

namespace rhoscope::test {

class GraphFormatsTest : public QObject {
    Q_OBJECT

    static Recording opened(const QByteArray& text) { return readRecording(scratchFile("g.txt", text)).value(); }
    static Recording sighted(const QByteArray& text) { return opened(text + "\nEDGE_BEARING_SE2_XY 1 7 0.3 100\n"); }

    static NoisyMotion firstMotion(const Recording& recording, const Assignments& settings = {})
    {
        const Log log = recording.toLog(settings, nullptr);
        const api::Odometry odometry = *log.step(1).odometry;
        return {Pose2::fromVector(Eigen::Vector3d(odometry.motion.data())),
                Eigen::Matrix3d(odometry.covariance.data())};
    }

    static Eigen::Matrix3d diagonal(double x, double y, double turn)
    {
        return Eigen::Vector3d(x, y, turn).asDiagonal();
    }

private slots:
    void g2oHasItsInformationAfterTheTurnButOurEarlyGraphsBefore()
    {
        const QByteArray edge = "EDGE_SE2 0 1 1 0 1.5707963267948966 100 0 0 4 0 25";
        COMPARE_NEAR(firstMotion(sighted(edge)).covariance, diagonal(0.25, 0.01, 0.04), 1e-14);
        const Recording early = sighted("# A bearing-only log. The vertices are the truth.\n" + edge);
        COMPARE_NEAR(firstMotion(early).covariance, diagonal(0.01, 0.25, 0.04), 1e-14);
        COMPARE_NEAR(firstMotion(opened(toG2o(early.toLog({}, nullptr)))).covariance, diagonal(0.01, 0.25, 0.04), 1e-8);
    }

    void anExportedGraphHasTheChiSquareOfItsDegreesOfFreedom()
    {
        constexpr int edges = 2000;
        const Pose2 truth{{1, 0.2}, 0.8};
        const Eigen::Matrix3d root{{0.1, 0, 0}, {0.002, 0.005, 0}, {0, 0.004, 0.01}};
        Random random(1);
        const auto noise = [&] { return random.uniform(-1, 1) * std::sqrt(3.0); };
        Log log;
        log.addStep(0, {});
        for (int step = 1; step <= edges; ++step)
            log.addStep(step, makeOdometry(
                                  Pose2::fromVector(truth.vector() + root * Eigen::Vector3d{noise(), noise(), noise()}),
                                  root * root.transpose()));
        double sum = 0;
        for (const QByteArray& line : toG2o(log).split('\n')) {
            if (!line.startsWith("EDGE_SE2 "))
                continue;
            const QByteArrayList fields = line.split(' ');
            const auto at = [&](int field) { return fields[field].toDouble(); };
            const Eigen::Vector3d error = models::compose(inverseOf({{at(3), at(4)}, at(5)}), truth).pose.vector();
            sum += error.dot(Eigen::Matrix3d{{at(6), at(7), at(8)}, {at(7), at(9), at(10)}, {at(8), at(10), at(11)}} *
                             error);
        }
        COMPARE_NEAR(sum / edges, 3.0, 0.15);
    }

    void eachReadingOfSixNumbersIsToldAndSaid()
    {
        for (const auto& [line, note] :
             {std::pair("ODOMETRY 0 1 1 0 0.5 10 0 0 20 0 50", "square root of the information"),
              {"EDGE2 0 1 1 0 0.5 10 0 0 20 0 50", "square root of the information"},
              {"ODOMETRY 0 1 1 0 0.5 0.01 0 0 0.0025 0 0.0004", "as covariances"},
              {"EDGE2 0 1 1 0 0.5 100 0 400 2500 0 0", "information in TORO's order"},
              {"EDGE 0 1 1 0 0.5 0.01 0 0.0025 0.0004 0 0", "covariances in TORO's order"}}) {
            const Recording recording = sighted(line);
            COMPARE_NEAR(firstMotion(recording).covariance, diagonal(0.01, 0.0025, 0.0004), 1e-15);
            VERIFY_CONTAINS(recording.notes.join(' '), note);
        }
        COMPARE_NEAR(firstMotion(sighted("ODOMETRY 0 1 1 0 0 1 1 0 1 0 2")).covariance,
                     (Eigen::Matrix3d{{2, -1, 0}, {-1, 1, 0}, {0, 0, 0.25}}), 1e-14);
    }

    void aChainThatRunsBackwardsFollowsTheRisingIds()
    {
        const Recording recording =
            sighted("EDGE_SE2 1 0 -2 0 0 100 0 0 100 0 100\nEDGE_SE2 2 1 -1 0 0 100 0 0 100 0 100");
        QCOMPARE(recording.poseIds, (std::vector<std::int64_t>{0, 1, 2}));
        COMPARE_NEAR(firstMotion(recording).pose.vector(), Eigen::Vector3d(2, 0, 0), 1e-15);
        COMPARE_NEAR(firstMotion(recording).covariance,
                     (Eigen::Matrix3d{{0.01, 0, 0}, {0, 0.05, 0.02}, {0, 0.02, 0.01}}), 1e-15);
        VERIFY_CONTAINS(recording.notes.join(' '), "Reversed 2 edges");
    }

    void aPlaceholderIsNamedAndCanBeReplaced()
    {
        const Recording recording = sighted("EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1");
        VERIFY_CONTAINS(recording.notes.join(' '), "heading sigma of 1 rad per step");
        COMPARE_NEAR(
            firstMotion(recording, {{"odometry.speed-sigma", "0.2"}, {"odometry.turn-sigma", "0.1"}}).covariance,
            diagonal(0.04, 1, 0.01), 1e-15);
    }

    void everyKindOfSightingGivesItsBearing()
    {
        for (const char* lines : {"BR 1 5 0.7853981633974483 3 0.1 1", "EDGE_SE2_LOTSOFXY 1 5 || 1 2 2 1 0 1",
                                  "EDGE_SE2_TWOPOINTSXY 1 6 5 1 0 2 2 1 0 0 0 1 0 0 1 0 1",
                                  "PARAMS_SE2OFFSET 3 0 1 0\nEDGE_SE2_POINTXY_OFFSET 1 5 3 2 1 1 0 1",
                                  "VERTEX_SE2 9 0 0 0.7853981633974483\nEDGE_SE2_XY_CALIB 1 5 9 2 0 1 0 1"}) {
            const Log log = opened(QByteArray("EDGE_SE2 0 1 1 0 0 9 0 0 9 0 9\n") + lines).toLog({}, nullptr);
            COMPARE_NEAR(log.step(1).bearings[0].angle, models::pi / 4, 1e-15);
        }
    }

    void offsetsMoveTheSensorAndTheOdometry()
    {
        const Recording recording = opened("PARAMS_SE2OFFSET 0 0.5 0 1.5707963267948966\n"
                                           "EDGE_SE2_OFFSET 0 1 0 0 0 -2 0 9 0 0 9 0 9\n"
                                           "EDGE_SE2_POINTXY_OFFSET 1 5 0 3 0 1 0 1\n");
        const Log log = recording.toLog({}, nullptr);
        QCOMPARE(log.sensorOffset, 0.5);
        COMPARE_NEAR(log.step(1).bearings[0].angle, models::pi / 2, 1e-15);
        COMPARE_NEAR(firstMotion(recording).pose.vector(), Eigen::Vector3d(2, 0, 0), 1e-15);
    }

    void smallIrregularitiesAreReadWithANote()
    {
        const Recording recording = opened("VERTEX_SE2 0 0 0 0.25\nEDGE_SE2 0 1 1.5 0 0 9 0 0 9 0 9\n"
                                           "EDGE_SE2 0 1 1.5 0 0 9 0 0 9 0 9\nEDGE_BEARING_SE2_XY 1 7 0.3 12,5\n"
                                           "EDGE_BEARING_SE2_XY 1 -1 0.3 12,5\n");
        QCOMPARE(recording.toLog({}, nullptr).sightings().back().variance, 0.08);
        for (const char* note : {"commas in column 5", "1 repeated line", "1 sighting with the id -1"})
            VERIFY_CONTAINS(recording.notes.join(' '), note);
    }

    void aGraphWithoutSightingsIsRefused()
    {
        VERIFY_CONTAINS(errorOf([] { opened("EDGE_SE2 0 1 1 0 0 9 0 0 9 0 9\nEDGE_RANGE 1 5 2 1\n"); }),
                        "no usable sightings");
    }

    void aCourseLogTurnsDrivesAndTurnsAndHasItsWorld()
    {
        const Recording recording = readRecording(sourcePath("tests/samples/course")).value();
        COMPARE_NEAR(firstMotion(recording).pose.vector(),
                     Eigen::Vector3d(1.5 * std::cos(0.05), 1.5 * std::sin(0.05), 0.1), 1e-15);
        const Log log = recording.toLog({}, nullptr);
        QCOMPARE(log.step(2).bearings[1].angle, -1.4);
        QVERIFY(log.truth.landmark(1) == Eigen::Vector2d(4, -2.5));
    }

    void aFolderOpensItsOneGraphAndChainsATruthWithoutVertices()
    {
        QDir().mkpath(scratchPath("pair"));
        scratchFile("pair/city.txt", "EDGE2 0 1 1.1 0 0 9 0 0 9 0 9\nLANDMARK 1 1 2 0.1 1 0 1\n");
        scratchFile("pair/city_groundtruth.txt",
                    "EDGE2 0 1 1 0 1.5707963267948966 9 0 0 9 0 9\nLANDMARK 1 1 2 0 1 0 1\n");
        const Trajectory truth = readRecording(scratchPath("pair"))->truth.value();
        COMPARE_NEAR(truth.samples[1].pose.position, Eigen::Vector2d(1, 0), 0);
        COMPARE_NEAR(truth.landmarks.at("1"), Eigen::Vector2d(1, 2), 1e-15);
        scratchFile("pair/town.txt", "EDGE2 0 1 1.1 0 0 9 0 0 9 0 9\n");
        VERIFY_CONTAINS(errorOf([] { readRecording(scratchPath("pair")); }), "city.txt or town.txt");
    }
};

RHOSCOPE_TEST(GraphFormatsTest)

} // namespace rhoscope::test

#include "graph_formats_test.moc"
