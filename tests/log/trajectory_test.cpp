#include "rhoscope/core/number.h"
#include "rhoscope/log/truth_files.h"
#include "rhoscope/log/unknown_input.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class TrajectoryTest : public QObject {
    Q_OBJECT

    static Trajectory read(const QByteArray& text) { return readPoses(TextFile("t.tum", text)); }

    /// Twenty poses half a second apart, turning left at 1 m/s on a circle of 5 m.
    static std::vector<TimedPose> arc(double start = 0)
    {
        std::vector<TimedPose> poses;
        for (int i = 0; i < 20; ++i) {
            const double time = start + 0.5 * i;
            poses.push_back({time, {{3 + 5 * std::sin(time / 5), 9 - 5 * std::cos(time / 5)}, time / 5}});
        }
        return poses;
    }

    static QByteArray tum(const std::vector<TimedPose>& poses) { return toTum(poses); }

    /// The log of that drive.
    static Log drive()
    {
        Log log;
        for (const TimedPose& sample : arc())
            log.addStep(sample.time,
                        makeOdometry({{5 * std::sin(0.1), 5 - 5 * std::cos(0.1)}, 0.1}, Eigen::Matrix3d::Zero()));
        return log;
    }

    static QByteArray rowsOf(const std::function<QString(const TimedPose&)>& row)
    {
        QByteArray text;
        for (const TimedPose& sample : arc())
            text += row(sample).toUtf8() + '\n';
        return text;
    }

    static QString joined(std::initializer_list<double> values, const QString& separator = " ")
    {
        QStringList texts;
        std::ranges::transform(values, std::back_inserter(texts), exactText);
        return texts.join(separator);
    }

private slots:
    void everyLayoutGivesTheSamePoses_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("note");
        const auto half = [](const TimedPose& p) {
            return std::pair(std::sin(p.pose.heading / 2), std::cos(p.pose.heading / 2));
        };
        const auto layout = [&](const std::function<QString(double, double, double, double, double)>& row) {
            return rowsOf([&](const TimedPose& p) {
                return row(p.time, p.pose.position.x(), p.pose.position.y(), half(p).first, half(p).second);
            });
        };
        QTest::newRow("nanoseconds") << layout([](auto t, auto x, auto y, auto s, auto c) {
            return joined({1e9 * t, x, y, 0, 0, 0, s, c});
        }) << "nanoseconds";
        QTest::newRow("milliseconds") << layout([](auto t, auto x, auto y, auto s, auto c) {
            return joined({1e3 * t, x, y, 0, 0, 0, s, c});
        }) << "divided by 1000";
        QTest::newRow("further columns") << layout([](auto t, auto x, auto y, auto s, auto c) {
            return joined({t, x, y, 0, 0, 0, s, c, 1, 2, 3, 4});
        }) << "4 further columns";
        QTest::newRow("w first")
            << "#timestamp,p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],q_RS_w [],q_RS_x [],q_RS_y [],q_RS_z []\n" +
                   layout([](auto t, auto x, auto y, auto s, auto c) {
                       return joined({t, x, y, 0, c, 0, 0, s}, ",");
                   })
            << "";
        QTest::newRow("named columns") << "qz,qw,qx,qy,time,y,x\n" + layout([](auto t, auto x, auto y, auto s, auto c) {
                                              return joined({s, c, 0, 0, t, y, x}, ",");
                                          })
                                       << "";
        QTest::newRow("y up") << layout([](auto t, auto x, auto y, auto s, auto c) {
            return joined({t, x, 0.3, -y, 0, s, 0, c});
        }) << "y was taken to point up";
        QTest::newRow("y down") << layout([](auto t, auto x, auto y, auto s, auto c) {
            return joined({t, x, 0.3, y, 0, -s, 0, c});
        }) << "y was taken to point down";
        QTest::newRow("KITTI") << rowsOf([](const TimedPose& p) {
            const double s = std::sin(p.pose.heading);
            const double c = std::cos(p.pose.heading);
            return joined({c, 0, -s, -p.pose.position.y(), 0, 1, 0, 0, s, 0, c, p.pose.position.x()});
        }) << "KITTI";
        std::vector<TimedPose> swapped = arc();
        std::swap(swapped[3], swapped[4]);
        QTest::newRow("swapped") << tum(swapped) << "Put 1 row";
        std::vector<TimedPose> repeated = arc();
        repeated.insert(repeated.begin() + 6, arc()[6]);
        QTest::newRow("repeated") << tum(repeated) << "first on line 8";
    }

    void everyLayoutGivesTheSamePoses()
    {
        QFETCH(QByteArray, text);
        QFETCH(QString, note);
        const Trajectory trajectory = read(text);
        const Truth truth = truthFrom(trajectory, drive());
        QVERIFY(truth.hasHeadings);
        for (std::size_t step = 0; step < 20; ++step)
            COMPARE_NEAR(truth.pose(step).value().vector(), arc()[step].pose.vector(), 1e-9);
        VERIFY_CONTAINS((trajectory.notes + truth.notes).join(' '), note);
    }

    void dropoutsAreLeftOutButAStartAtTheOriginIsNot()
    {
        for (const char* lost : {"0 0 0 0 0 0 0", "0 0 0 0 0 0 1", "nan nan nan nan nan nan nan"}) {
            QList<QByteArray> lines = tum(arc()).split('\n');
            for (const int row : {7, 8, 9})
                lines[row] = QByteArray::number(0.5 * row) + ' ' + lost;
            const Trajectory trajectory = read(lines.join('\n'));
            QCOMPARE(trajectory.samples.size(), 17U);
            VERIFY_CONTAINS(trajectory.notes.join(' '), "Left out 3 rows");
        }
        std::vector<TimedPose> poses = arc();
        for (TimedPose& sample : poses)
            sample.pose.position -= Eigen::Vector2d(3, 4);
        QCOMPARE(read(tum(poses)).samples.size(), 20U);
    }

    void aSlowTruthKeepsItsOwnTimes()
    {
        const Truth truth = truthFrom(read("time,x,y\n0.1,7,8\n1.1,9,8\n2.4,9,9\n"), drive());
        QVERIFY(truth.pose(0) && !truth.pose(1) && truth.pose(2) && truth.pose(4));
        COMPARE_NEAR(truth.leads.at(4), 0.8, 1e-12);
        const std::vector<models::Pose3> poses{{{0, 0, 0}}, {{10, 0, 0}}};
        COMPARE_NEAR(truth.atItsTime(0, poses).position.x(), 2.0, 1e-12);
    }

    void fixesBecomeMetres()
    {
        // At 60 degrees north, a degree is 55,800 m of longitude and 111,412 m of latitude.
        const Trajectory fixes = read("time,lat,lon\n0,60,10\n1,60.001,10.001\n");
        COMPARE_NEAR(fixes.samples.at(1).pose.position, Eigen::Vector2d(55.800, 111.412), 1e-3);
    }

    void foreignFilesAreNamed()
    {
        const QByteArray zeros(40, '\0');
        for (const auto& [start, kind] :
             {std::pair("MATLAB 5.0 MAT-file", "a MATLAB file"), std::pair("#ROSBAG V2.0\n", "a ROS bag"),
              std::pair("\x89MCAP0\r\n", "an MCAP file"), std::pair("RIFF1234AVI LIST", "ffmpeg")})
            VERIFY_CONTAINS(errorOf([&, bytes = start] { read(bytes + zeros); }), kind);
        VERIFY_CONTAINS(unknownInput(scratchFile("notes.txt", "Dear diary\n")).message(),
                        "Rhoscope opens a scene table");
        VERIFY_CONTAINS(unknownInput(scratchFile("poses.txt", tum(arc()))).message(), "give this file as its truth");
    }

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
        VERIFY_CONTAINS(errorOf([] { read(tum(arc()) + "0.25 1 1 0 0 0 0 1\n"); }),
                        "line 21: the time is 0.25, after 9.5");
        VERIFY_CONTAINS(errorOf([] { read("0 1 2 3 4 5 6 7 8\n"); }),
                        "line 1, column 5: the quaternion has the length");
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
