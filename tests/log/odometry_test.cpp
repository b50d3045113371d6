#include "rhoscope/log/formats.h"
#include "rhoscope/log/log_tables.h"
#include "rhoscope/log/noisy_motion.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/test.h"

#include <Eigen/LU>
#include <QDir>

namespace rhoscope::test {

class OdometryTest : public QObject {
    Q_OBJECT

    static Recording opened(const QByteArray& odometry,
                            const QByteArray& measurements = "time,id,bearing\n0,1,0\n2,1,0\n")
    {
        QDir().mkpath(scratchPath("drive"));
        scratchFile("drive/odometry.csv", odometry);
        scratchFile("drive/measurements.csv", measurements);
        return readRecording(scratchPath("drive")).value();
    }

    static Eigen::Vector3d end(const Recording& recording)
    {
        return deadReckon(recording.toLog({}, nullptr)).back().vector();
    }

    static Eigen::Matrix3d spread(const Recording& recording)
    {
        return Eigen::Matrix3d(recording.toLog({}, nullptr).step(1).odometry->covariance.data());
    }

    /// One for each k from zero.
    static QByteArray rows(int count, const std::function<std::vector<double>(double)>& row)
    {
        QByteArray text;
        for (int k = 0; k < count; ++k) {
            for (const double value : row(k))
                text += QByteArray::number(value, 'g', 17) + ',';
            text += '\n';
        }
        return text;
    }

    /// Of 1 m/s and 0.5 rad/s.
    static Eigen::Vector3d circle(double time)
    {
        return {2 * std::sin(time / 2), 2 - 2 * std::cos(time / 2), time / 2};
    }

private slots:
    void aRowIsAnArcHoweverOftenItIsRepeated()
    {
        COMPARE_NEAR(end(opened("time,v,omega\n0,1,0.5\n2,0,0\n")), circle(2), 1e-12);
        for (const QByteArray header : {"time,v,omega\n", "time,v,steer\n"}) {
            const Recording once = opened(header + "0,1,0.5\n2,0,0\n");
            const Recording often = opened(header + rows(31, [](double k) {
                                               return std::vector<double>{k / 15, 1, 0.5};
                                           }));
            COMPARE_NEAR(end(often), end(once), 1e-12);
            COMPARE_NEAR(spread(often), spread(once), 1e-12);
            QCOMPARE(once.notes.join(' ').contains("2 m is assumed"), header.contains("steer"));
        }
    }

    void theNoiseOfAStraightRowByHand()
    {
        const NoisyMotion line = driveArc({2, 0, 0}, Eigen::Vector3d(0.5, 0, 1).asDiagonal(), 3);
        COMPARE_NEAR(line.covariance, (Eigen::Matrix3d{{1.5, 0, 0}, {0, 36, 9}, {0, 9, 3}}), 1e-12);
    }

    void aCleanLogAtTenHertzHasANeesOfOne()
    {
        constexpr int runs = 300;
        Random random(3);
        const auto noise = [&](double sigma) { return sigma * std::sqrt(3 / 0.1) * random.uniform(-1, 1); };
        double sum = 0;
        for (int run = 0; run < runs; ++run) {
            Drive drive{.sightings = {{2, 0, 0}}, .landmarkNames = {"a"}};
            for (int k = 0; k < 20; ++k)
                drive.controls.push_back({k / 10.0, 1 + noise(0.002), 0.5 + noise(0.003), noise(0.001)});
            const Log log = Recording{.content = drive}.toLog(
                {{"odometry.speed-sigma", "0.002"}, {"odometry.turn-sigma", "0.003"}, {"odometry.slip-sigma", "0.001"}},
                nullptr);
            const Eigen::Vector3d error = Eigen::Vector3d(log.step(1).odometry->motion.data()) - circle(2);
            sum += error.dot(Eigen::Matrix3d(log.step(1).odometry->covariance.data()).inverse() * error) / 3;
        }
        COMPARE_NEAR(sum / runs, 1.0, 0.15);
    }

    void anEarlySceneExportKeepsItsStraightRows()
    {
        const Recording recording = readRecording(sourcePath("tests/samples/tables")).value();
        QCOMPARE(recording.defaults.at("odometry.path"), "straight");
    }

    void posesAndIncrementsGiveTheSameArc()
    {
        const Pose2 start{{40, -7}, 3};
        const auto pose = [&](double k) { return models::compose(start, Pose2::fromVector(circle(0.8 * k))).pose; };
        const Eigen::Vector3d step = circle(0.5);
        for (const QByteArray& odometry : std::vector<QByteArray>{
                 "time,x,y,theta\n" + rows(4,
                                           [&](double k) {
                                               return std::vector<double>{0.8 * k, pose(k).position.x(),
                                                                          pose(k).position.y(), pose(k).heading};
                                           }),
                 "time,dx,dy,dtheta\n" + rows(4,
                                              [&](double k) {
                                                  return std::vector<double>{(k + 1) / 2, step.x(), step.y(), step.z()};
                                              }),
                 "time,dx,dy,dtheta\n" + rows(4,
                                              [&](double k) {
                                                  return std::vector<double>{k / 2, step.x(), step.y(), step.z()};
                                              }),
                 "time,distance,dtheta\n0,0,0\n1,1,0.5\n1,1,0.5\n2,1,0.5\n"})
            COMPARE_NEAR(end(opened(odometry)), circle(2), 1e-12);
    }

    void posesThatSlideSurviveWriting()
    {
        const Recording recording = opened("time,x,y,theta\n0,0,0,0\n2,1,0.3,0\n");
        writeLogTables(scratchPath("slid"), std::get<Drive>(recording.content), {}, {});
        COMPARE_NEAR(end(readRecording(scratchPath("slid")).value()), Eigen::Vector3d(1, 0.3, 0), 1e-12);
    }

    void headingsInDegreesAreRefused()
    {
        const QByteArray poses = rows(20, [](double k) {
            return std::vector<double>{k, circle(k / 4).x(), circle(k / 4).y(), models::toDegrees(circle(k / 4).z())};
        });
        VERIFY_CONTAINS(errorOf([&] { opened("time,x,y,theta\n" + poses); }), "only as degrees");
    }

    void unwrappedRadiansAreToldFromDegrees()
    {
        const QByteArray spinning = "time,v,omega\n0,0,1\n20,0,0\n";
        const auto bearings = [](double scale) {
            return rows(40, [=](double k) { return std::vector<double>{k / 2, 1, -scale * k / 2}; });
        };
        const Log log = opened(spinning, "time,id,bearing\n" + bearings(1)).toLog({}, nullptr);
        COMPARE_NEAR(log.sightings().back().angle, 6 * models::pi - 19.5, 1e-12);
        VERIFY_CONTAINS(errorOf([&] { opened(spinning, "time,id,bearing\n" + bearings(57.3)); }), "looks like degrees");
        QCOMPARE(errorOf([&] { opened(spinning, "time,id,bearing_rad\n0,1,45\n"); }), "no error");
    }

    void millisecondsAreNamedUnlessTheHeaderSaysSeconds()
    {
        const QByteArray odometry = rows(11, [](double k) { return std::vector<double>{200 * k, 1, 0.5}; });
        const QByteArray seen = "time,id,bearing\n" + rows(11, [](double k) {
                                    return std::vector<double>{200 * k, 1, 0};
                                });
        const Recording recording = opened("time,v,omega\n" + odometry, seen);
        VERIFY_CONTAINS(recording.notes.join(' '), "look like milliseconds");
        COMPARE_NEAR(end(recording), circle(2), 1e-12);
        QCOMPARE(opened("time_s,v,omega\n" + odometry, seen).toLog({}, nullptr).time(10), 2000.0);
    }

    void aFewRowsAreSortedButAClockThatBeginsAgainIsRefused()
    {
        const Recording recording = opened("time,v,omega\n1,1,0.5\n0,1,0.5\n1,1,0.5\n2,0,0\n",
                                           "time,id,bearing\n2,1,0\n0,1,0\n0,1,0\n1,-1,0\n");
        COMPARE_NEAR(end(recording), circle(2), 1e-12);
        for (const char* note : {"Sorted odometry.csv", "Sorted measurements.csv", "1 repeated sighting", "id -1"})
            VERIFY_CONTAINS(recording.notes.join(' '), note);
        const QByteArray drive = rows(10, [](double k) { return std::vector<double>{k, 1, 0}; });
        VERIFY_CONTAINS(errorOf([&] { opened("time,v,omega\n" + drive + drive); }),
                        "line 12, column 1: the time is 0, after 9");
    }
};

RHOSCOPE_TEST(OdometryTest)

} // namespace rhoscope::test

#include "odometry_test.moc"
