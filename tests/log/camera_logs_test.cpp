#include "rhoscope/log/formats.h"
#include "rhoscope/support/test.h"

#include <QFileInfo>

namespace rhoscope::test {

class CameraLogsTest : public QObject {
    Q_OBJECT

    static Footage footageOf(const Recording& recording) { return std::get<Footage>(recording.content); }
    static QString notesOf(const Recording& recording) { return recording.notes.join('\n'); }

    static void addFrames(const QString& folder, const QStringList& names)
    {
        for (const QString& name : names)
            scratchFile(folder + '/' + name + ".pgm", "P5\n32 24\n255\n" + QByteArray(768, 'a'));
    }

    static QByteArray lens() { return "intrinsics: [30, 30, 15.5, 11.5]\n"; }

    /// A second of tracks, with samples at those hundredths of a second.
    static Recording withSamples(const QString& folder, const QList<int>& hundredths, const QByteArray& yaml = {})
    {
        QByteArray rows;
        for (const int time : hundredths)
            rows += QByteArray::number(time * 10'000'000LL) + ",0,0," + QByteArray::number(time / 100.0) + ",0,0,9.8\n";
        scratchFile(folder + "/imu.csv", rows);
        scratchFile(folder + "/camera.yaml", lens() + yaml);
        scratchFile(folder + "/tracks.csv", "time,id,u,v\n0.1,a,5,5\n0.9,a,6,5\n");
        return readRecording(scratchPath(folder)).value();
    }

    static QList<int> everyHundredth()
    {
        QList<int> times(100);
        std::iota(times.begin(), times.end(), 0);
        return times;
    }

private slots:
    void kittiOpensFromItsSequenceOrAbove()
    {
        addFrames("k/dataset/sequences/03/image_0", {"000001", "000002"});
        scratchFile("k/dataset/sequences/03/times.txt", "0.0e+00\n1.0e-01\n2.5e-01\n");
        scratchFile("k/dataset/sequences/03/calib.txt", "P0: 30 0 15 0 0 30 11 0 0 0 1 0\n");
        scratchFile("k/dataset/poses/03.txt",
                    "1 0 0 0 0 1 0 0 0 0 1 0\n1 0 0 0 0 1 0 0 0 0 1 1\n1 0 0 0 0 1 0 0 0 0 1 3\n");
        for (const QString path :
             {"k", "k/dataset/sequences", "k/dataset/sequences/03", "k/dataset/sequences/03/image_0"}) {
            const Recording recording = readRecording(scratchPath(path)).value();
            QCOMPARE(footageOf(recording).times, (std::vector{0.1, 0.25}));
            QCOMPARE(footageOf(recording).rig.lens.size, Eigen::Vector2i(32, 24));
            QVERIFY(recording.truth.value().isOfSensor);
            COMPARE_NEAR(recording.truth->sampleAt(0.25).value().body.value().position.norm(), 3, 1e-12);
        }
        addFrames("k/dataset/sequences/04/image_0", {"000000"});
        scratchFile("k/dataset/sequences/04/times.txt", "0\n");
        QVERIFY_THROWS_EXCEPTION(SeveralLogs, readRecording(scratchPath("k")));
    }

    void aListIsMendedAndAsksForItsCalibration()
    {
        addFrames("tum/rgb", {"a", "b", "c"});
        const QString list =
            scratchFile("tum/rgb.txt", "# frames\n5.1 rgb/a.pgm\n5.3 rgb/c.pgm\n5.2 rgb/b.pgm\n5.3 rgb/c.pgm\n");
        scratchFile("tum/groundtruth.txt", "5.0 0 0 0 0 0 0 1\n5.4 1 0 0 0 0 0.6 0.8\n");
        VERIFY_CONTAINS(errorOf([&] { readRecording(list); }), "--calibration FILE");
        const QString calibration = scratchFile("elsewhere/lens.yaml", lens());
        for (const QString& path : {list, scratchPath("tum"), scratchPath("tum/rgb")}) {
            const Recording recording = readRecording(path, calibration).value();
            QCOMPARE(footageOf(recording).times, (std::vector{5.1, 5.2, 5.3}));
            QVERIFY(footageOf(recording).frames[1].endsWith("b.pgm") && recording.truth.value().isOfSensor);
            VERIFY_CONTAINS(notesOf(recording), "(line 4) back in the order");
            VERIFY_CONTAINS(notesOf(recording), "(line 5) for a repeated time");
        }
        VERIFY_CONTAINS(errorOf([&] { readRecording(calibration); }), "this is a calibration");
    }

    void framesAreTimedByTheirNames()
    {
        addFrames("s", {"9.95", "10.0", "10.125"});
        addFrames("ns", {"1400000009950000000", "1400000010000000000", "1400000010125000000"});
        for (const QString folder : {"s", "ns"}) {
            scratchFile(folder + "/camera.yaml", lens());
            const std::vector<double> times = footageOf(readRecording(scratchPath(folder)).value()).times;
            COMPARE_NEAR(times.at(1) - times[0], 0.05, 1e-6);
            COMPARE_NEAR(times.at(2) - times[0], 0.175, 1e-6);
        }
    }

    void oneUnitOfTimeHoldsForAWholeFile()
    {
        addFrames("unit", {"a"});
        scratchFile("unit/camera.yaml", lens());
        const QString list = scratchFile("unit/list.csv", "500000,a.pgm\n50500000,a.pgm\n");
        QCOMPARE(footageOf(readRecording(list).value()).times, (std::vector{0.0005, 0.0505}));
        scratchFile("unit/list.csv", "1400000000,a.pgm\n1400000000.5,a.pgm\n");
        QCOMPARE(footageOf(readRecording(list).value()).times, (std::vector{1400000000.0, 1400000000.5}));
    }

    void smallFaultsOfInertialDataAreMendedWithANote()
    {
        QList<int> times = everyHundredth();
        times.remove(50, 8);
        times.swapItemsAt(20, 21);
        times.insert(30, 30);
        const Recording recording = withSamples("hiccup", times);
        QCOMPARE(footageOf(recording).inertial.size(), 100U);
        for (const api::InertialSample& sample : footageOf(recording).inertial)
            COMPARE_NEAR(sample.angularRate[2], sample.time, 1e-9);
        for (const char* note : {"back in the order", "repeated time", "Bridged 1 gap", "states no mounting"})
            VERIFY_CONTAINS(notesOf(recording), note);
        VERIFY_CONTAINS(footageOf(withSamples("twice", times + times)).rig.inertialFault, "times must rise");
    }

    void theShiftAndTheNoiseComeFromTheCalibrationOrItsSibling()
    {
        const Footage vins =
            footageOf(withSamples("vins", everyHundredth(), "td: 0.02\nacc_n: 0.1\ngyr_n: 1\nacc_w: 1\ngyr_w: 1"));
        COMPARE_NEAR(vins.inertial.at(0).time, -0.02, 1e-12);
        COMPARE_NEAR(vins.rig.inertialNoise.value().accelerometer, 0.01, 1e-9);

        scratchFile("pair/chain.yaml", "imu0: {accelerometer_noise_density: 0.5, gyroscope_noise_density: 1, "
                                       "accelerometer_random_walk: 1, gyroscope_random_walk: 1}");
        scratchFile("pair/rig.yaml", "T_imu_cam: [1, 0, 0, 7, 0, 1, 0, 0, 0, 0, 1, 0]");
        const CameraRig rig = footageOf(withSamples("pair", everyHundredth())).rig;
        QCOMPARE(rig.inertialNoise.value().accelerometer, 0.5);
        QCOMPARE(rig.mounting.position.x(), 7);
    }

    void tracksThatAreEachSeenOnceAreRefused()
    {
        scratchFile("once/camera.yaml", lens());
        const QString path = scratchFile("once/tracks.csv", "time,id,u,v\n0,a,5,5\n1,b,6,5\n");
        VERIFY_CONTAINS(errorOf([&] { readRecording(path); }), "no usable sighting");
    }
};

RHOSCOPE_TEST(CameraLogsTest)

} // namespace rhoscope::test

#include "camera_logs_test.moc"
