#include "rhoscope/log/g2o_writer.h"
#include "rhoscope/log/graph_reader.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class GraphTest : public QObject {
    Q_OBJECT

    static Recording recordingOf(const QByteArray& text) { return toRecording(readGraph(TextFile("g.g2o", text))); }
    static Log read(const QByteArray& text) { return std::get<Log>(recordingOf(text).content); }

private slots:
    void g2oHoldsInformationAndStartsAtTheFirstVertex()
    {
        const Log log = read("VERTEX_SE2 10 1 2 0.5\nVERTEX_SE2 14 99 99 0\nEDGE_SE2 10 14 1 0.1 0 2 1 0 1 0 4\n"
                             "EDGE_BEARING_SE2_XY 14 7 0.3 100\n");
        QCOMPARE(log.size(), 2U);
        COMPARE_NEAR(log.start.vector(), Eigen::Vector3d(1, 2, 0.5), 0);
        QVERIFY(!log.truth.isKnown() && !log.step(0).odometry && log.step(1).last);
        COMPARE_NEAR(Eigen::Matrix3d(log.step(1).odometry->covariance.data()),
                     (Eigen::Matrix3d{{1, -1, 0}, {-1, 2, 0}, {0, 0, 0.25}}), 1e-14);
        QCOMPARE(log.name(log.step(1).bearings[0].landmark), "7");
        QCOMPARE(log.step(1).bearings[0].variance, 0.01);
    }

    void isamHoldsCovariancesAndPoints()
    {
        const Log log = read("ODOMETRY 0 1 1 0 0 0.1 0 0 0.2 0 0.3\nLANDMARK 1 2 -3 3 0.4 0 0.4\n");
        QCOMPARE(log.step(1).odometry->covariance[4], 0.2);
        COMPARE_NEAR(log.step(1).bearings[0].angle, 0.75 * models::pi, 1e-15);
        QCOMPARE(log.step(1).bearings[0].variance, 0.0);
    }

    void theOrderOfLinesChangesNothing()
    {
        const QByteArray text = contentOf(sourcePath("tests/cases/circle.g2o"));
        QByteArrayList lines = text.split('\n');
        std::shuffle(lines.begin(), lines.end(), std::mt19937(4));
        QCOMPARE(toG2o(read(lines.join('\n'))), toG2o(read(text)));
    }

    void whatIsLeftOutIsCounted()
    {
        const Recording recording = recordingOf("EDGE_SE2 0 1 1 0 0 9 0 0 9 0 9\nEDGE_SE2 1 2 1 0 0 9 0 0 9 0 9\n"
                                                "EDGE_SE2 0 2 2 0 0 9 0 0 9 0 9\nEDGE_RANGE 1 5 2 1\nFIX 0\n"
                                                "BR 0 5 0.1 2 1 1\nBR 1 5 0.2 1 1 1\n");
        QCOMPARE(std::get<Log>(recording.content).size(), 3U);
        QCOMPARE(recording.notes,
                 QStringList({"Left out 1 pose-to-pose edge outside the odometry chain.",
                              "Left out 1 line of the kind \"EDGE_RANGE\".", "Left out 1 line of the kind \"FIX\"."}));
    }

    void aSingularCovarianceAndTheOffsetSurviveWriting()
    {
        const Eigen::Matrix3d rankTwo{{1e-4, 0, 0}, {0, 4e-6, 2e-6}, {0, 2e-6, 1e-6}};
        Log log;
        log.sensorOffset = 0.25;
        log.addStep(0, {});
        log.addStep(1, makeOdometry({{1, 0}, 0}, rankTwo));
        log.landmarkNames = {"a"};
        log.addSighting({0, 0.5, 0.01});
        const Log back = recordingOf(toG2o(log)).toLog({}, nullptr);
        COMPARE_NEAR(Eigen::Matrix3d(back.step(1).odometry->covariance.data()), rankTwo, 1e-11);
        QCOMPARE(back.sensorOffset, 0.25);
    }

    void aSceneTableOfLandmarksIsNotAGraph()
    {
        QVERIFY(looksLikeGraph(TextFile("a", "# hello\nLANDMARK 4 5 11.5 -3.2 0.4 0 0.4\n")));
        QVERIFY(!looksLikeGraph(TextFile("a", "KIND NAME X Y\nLANDMARK 4 5 11.5\n")));
    }

    void refusesWithThePlaceAndTheCause_data()
    {
        QTest::addColumn<QByteArray>("line");
        QTest::addColumn<QString>("message");
        const auto row = [](const QByteArray& line, const char* message) { QTest::newRow(message) << line << message; };
        row("EDGE_SE2 1 2 1 0", "g.g2o, line 2: EDGE_SE2 has 4 values here, but needs 11");
        row("EDGE_SE2 1 2 nan 0 0 1 0 0 1 0 1", "line 2, column 4: x is \"nan\"");
        row("EDGE_SE2 1 2 1 0 0 1 2 0 1 0 1", "the information matrix is not positive definite");
        row("ODOMETRY 1 2 1 0 0 -1 0 0 1 0 1", "the covariance is not positive semi-definite");
        row("EDGE_SE2 5 6 1 0 0 1 0 0 1 0 1", "line 2: no odometry leads from pose 1 to pose 5");
        row("EDGE_SE2 0 1 2 0 0 1 0 0 1 0 1", "is on line 1 too");
        row("EDGE_SE2 1 1 2 0 0 1 0 0 1 0 1", "from pose 1 to itself");
        row("EDGE_BEARING_SE2_XY 9 5 0.1 1", "pose 9, which no odometry reaches");
        row("EDGE_BEARING_SE2_XY 1 5 45 1", "looks like degrees");
        row("EDGE_BEARING_SE2_XY 1 5 0.1 0", "must be above zero");
        row("EDGE_BEARING_SE2_XY 1 5.5 0.1 1", "column 3: the id is \"5.5\"");
        row("LANDMARK 1 5 0 0 1 0 1", "it has no bearing");
        row("EDGE_BEAR", "\"EDGE_BEAR\" does not begin a line");
    }

    void refusesWithThePlaceAndTheCause()
    {
        QFETCH(QByteArray, line);
        QFETCH(QString, message);
        VERIFY_CONTAINS(errorOf([&] { read("EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n" + line); }), message);
    }
};

RHOSCOPE_TEST(GraphTest)

} // namespace rhoscope::test

#include "graph_test.moc"
