#include "rhoscope/record/replay.h"
#include "rhoscope/support/runs.h"

#include <QDir>
#include <QImage>
#include <QPainter>

#include <set>

namespace rhoscope::test {

class FootageTest : public QObject {
    Q_OBJECT

    /// A camera that slides past a wall of random squares, a pixel a frame. From frame 45 to 59 its left half is
    /// hidden.
    static QString film(const QString& name, int frames)
    {
        QImage wall(520, 120, QImage::Format_RGB32);
        wall.fill(Qt::gray);
        Random random(1);
        for (int i = 0; i < 900; ++i)
            QPainter(&wall).fillRect(
                QRect{QPoint{random.below(520), random.below(120)}, QSize{4 + random.below(9), 4 + random.below(9)}},
                QColor::fromHsv(0, 0, random.below(256)));
        scratchFile(name + "/camera.yaml",
                    "resolution: [240, 120]\nintrinsics: [200, 200, 119.5, 59.5]\nrate_hz: 30\n");
        for (int i = 0; i < frames; ++i) {
            QImage frame = wall.copy(i, 0, 240, 120);
            if (i >= 45 && i < 60)
                QPainter(&frame).fillRect(0, 0, 120, 120, Qt::black);
            frame.save(scratchPath(name + QString("/f%1.png").arg(i)));
        }
        return scratchPath(name);
    }

    static QString refusalOf(const QString& path, const QString& filter = "monocular")
    {
        return errorOf([&] { runFilter(Input::open(path), filter); });
    }

    /// A second of samples at rest, with one line replaced.
    static QByteArray inertialRows(int line, const QByteArray& text, const QByteArray& values = ",0,0,0,0,0,9.8\n")
    {
        QByteArray rows;
        for (int i = 0; i < 100; ++i)
            rows += i + 1 == line ? text : QByteArray::number(i / 100.0, 'f', 2) + values;
        return rows;
    }

private slots:
    void aLandmarkIsFoundAgainAfterItWasHidden()
    {
        const Run run = runFilter(Input::open(film("hidden", 64)), "monocular");
        const auto withUse = [&](std::size_t step, api::SightingUse use) {
            std::set<LandmarkId> ids;
            for (const api::Innovation& innovation : replayStep(run, step).innovations)
                if (innovation.use == use)
                    ids.insert(innovation.landmark);
            return ids;
        };
        const std::set<LandmarkId> found = withUse(60, api::SightingUse::Used);
        QVERIFY(std::ranges::count_if(withUse(58, api::SightingUse::NotFound), [&](LandmarkId id) {
                    return found.contains(id) && !run.log->sights(60, id);
                }) >= 4);
    }

    void aBadFrameOrCalibrationIsNamed()
    {
        const QString folder = film("faults", 6);
        QCOMPARE(refusalOf(folder), "no error");
        scratchFile("faults/f3.png", contentOf(folder + "/f3.png").left(200));
        VERIFY_CONTAINS(refusalOf(folder), "f3.png: this picture cannot be read");
        QFile::remove(folder + "/f3.png");
        VERIFY_CONTAINS(Input::open(folder).notes.join(' '), "A frame is missing between f2.png and f4.png");

        const auto under = [other = film("lens", 2)](const QByteArray& yaml) {
            scratchFile("lens/camera.yaml", yaml);
            return refusalOf(other);
        };
        VERIFY_CONTAINS(under("resolution: [480, 240]\nintrinsics: [9, 9, 9, 9]"),
                        "240 by 120 pixels, but the calibration is for 480 by 240");
        VERIFY_CONTAINS(under("resolution: [240, 120]\nintrinsics: [200, 200, 119]"),
                        "intrinsics has 3 numbers, but needs 4");
        VERIFY_CONTAINS(under("resolution: [240, 120]\nintrinsics: [9, 9, 9, 9]\ndistortion_model: fov"),
                        "must be none, radial-tangential");
        VERIFY_CONTAINS(under("resolution: [240, 120"), "this is not YAML");
    }

    void aFisheyeSceneIsWrittenAsTracksWithItsLens()
    {
        Input input = exampleScene("room");
        input.settings = {{"sensor.kind", "camera"}, {"camera.lens", "equidistant"}, {"camera.fov-deg", "160"}};
        input.writeTables(scratchPath("fisheye"), {});
        const models::Lens lens = Input::open(scratchPath("fisheye")).makeLog({}).camera.value().lens;
        QVERIFY(lens.model == models::Lens::Model::Equidistant);
        COMPARE_NEAR(lens.focalLength.x(), 114.591559, 1e-6); // 160 pixels for 80 degrees
    }

    void faultyInertialDataStopOnlyTheFilterThatNeedsThem()
    {
        scratchFile("tracks/camera.yaml", "resolution: [240, 120]\nintrinsics: [200, 200, 119.5, 59.5]\n");
        const QString path = scratchFile("tracks/t.csv", "time;id;u (px);v\n0,1;a;10;10\n0,9;a;11;10\n");
        const auto under = [&](const QByteArray& rows) {
            scratchFile("tracks/imu.csv", rows);
            return refusalOf(path, "smoother");
        };
        QCOMPARE(under(inertialRows(0, {})), "no error");
        QCOMPARE(under(inertialRows(31, "0.29,0,0,0,0,0,9.8\n")), "no error");
        VERIFY_CONTAINS(under(inertialRows(0, {}).remove(19 * 30, 19 * 20)), "a gap of 0.21 s");
        VERIFY_CONTAINS(under(inertialRows(0, {}).left(19 * 50)), "do not cover those of the frames");
        VERIFY_CONTAINS(under(inertialRows(0, {}, ",0,0,0,0,0,1.0\n")), "units of g");
        VERIFY_CONTAINS(under(inertialRows(0, {}, ",20,5,0,0,0,9.8\n")), "degrees a second");
        QCOMPARE(refusalOf(path), "no error");
    }
};

RHOSCOPE_TEST(FootageTest)

} // namespace rhoscope::test

#include "footage_test.moc"
