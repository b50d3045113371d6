#include "rhoscope/log/trajectory.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class TrajectoryTest : public QObject {
    Q_OBJECT

    static Trajectory read(const QByteArray& text) { return readTum(TextFile("t.tum", text)); }

private slots:
    void writesEightFieldsAndReadsThemBack()
    {
        const std::vector<TimedPose> poses{{0, {{1, -2}, 0}}, {1288971842.125, {{3, 4}, -3}}};
        QVERIFY(toTum(poses).startsWith("0 1 -2 0 0 0 0 1\n1288971842.125 3 4 0 0 0 -0.99"));
        const Trajectory back = read(toTum(poses));
        QVERIFY(back.hasHeadings);
        COMPARE_NEAR(back.samples[1].pose.vector(), poses[1].pose.vector(), 1e-15);
    }

    void interpolatesOnlyAcrossShortGaps()
    {
        const Trajectory trajectory{.samples = {{0, {{0, 0}, 3}}, {0.4, {{4, 0}, -3}}, {0.9, {{9, 0}, 0}}}};
        COMPARE_NEAR(trajectory.at(0.1)->vector(), Eigen::Vector3d(1, 0, 3 + (2 * models::pi - 6) / 4), 1e-14);
        QCOMPARE(trajectory.at(0.9)->position.x(), 9.0);
        QVERIFY(!trajectory.at(0.5) && !trajectory.at(-0.1) && !trajectory.at(1));
    }

    void aConstantQuaternionIsNoHeading() { QVERIFY(!read("# gps\n1 0 0 0 0 0 0 1\n2 1 1 0 0 0 0 1\n").hasHeadings); }

    void refusesWithThePlaceAndTheCause()
    {
        VERIFY_CONTAINS(errorOf([] { read("1 2 3\n"); }), "t.tum, line 1: the line has 3 values, but a TUM file has 8");
        VERIFY_CONTAINS(errorOf([] { read("2 0 0 0 0 0 0 1\n1 0 0 0 0 0 0 1\n"); }),
                        "line 2, column 1: the time is 1, after 2");
        VERIFY_CONTAINS(errorOf([] { read("# nothing\n"); }), "there are no poses");
        Log log;
        log.addStep(0, {});
        log.addStep(1, {});
        VERIFY_CONTAINS(errorOf([&] { truthFrom(read("7 0 0 0 0 0 0 1\n8 0 0 0 0 0 0 1\n"), log); }),
                        "its times, 7 to 8, match fewer than two steps");
    }
};

RHOSCOPE_TEST(TrajectoryTest)

} // namespace rhoscope::test

#include "trajectory_test.moc"
