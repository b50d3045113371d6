#include "rhoscope/support/test.h"
#include "rhoscope/vision/tracker.h"
#include "rhoscope/vision/two_views.h"

#include <QImage>
#include <QPainter>

#include <set>

namespace rhoscope::test {

class TrackerTest : public QObject {
    Q_OBJECT

    /// Takes a wall, whose middle is its origin, to a frame of 320 by 240 about its own middle, at a time in frames.
    using Path = std::function<QTransform(double)>;

    struct Shoot {
        Path path;
        int frames = 16;
        int zoom = 1;       ///< of the frame's size
        double shutter = 0; ///< the share of a frame's time that it is open, in the frames after the second
        double dimming = 0; ///< the share of its light that every other frame lacks
    };

    static QTransform wallToFrame(const Shoot& shoot, double time)
    {
        // Unless it also turns, QPainter moves a picture by whole pixels.
        return QTransform().rotate(5) * shoot.path(time) * QTransform::fromTranslate(160, 120) *
               QTransform::fromScale(shoot.zoom, shoot.zoom);
    }

    static Footage film(const Shoot& shoot)
    {
        QImage wall(1000, 700, QImage::Format_RGB32);
        wall.fill(Qt::gray);
        Random random(1);
        QPainter brush(&wall);
        for (int i = 0; i < 5000; ++i)
            brush.fillRect(
                QRect{QPoint{random.below(1000), random.below(700)}, QSize{6 + random.below(20), 6 + random.below(20)}},
                QColor::fromHsv(0, 0, random.below(256)));
        brush.end();

        Footage footage;
        models::Lens& lens = footage.rig.lens;
        lens = {shoot.zoom * lens.size, shoot.zoom * lens.focalLength, shoot.zoom * lens.centre};
        const int exposures = shoot.shutter > 0 ? 7 : 1;
        for (int index = 0; index < shoot.frames; ++index) {
            QImage frame(lens.size.x(), lens.size.y(), QImage::Format_RGB32);
            frame.fill(Qt::black);
            QPainter painter(&frame);
            painter.setRenderHint(QPainter::SmoothPixmapTransform);
            for (int i = 0; i < exposures; ++i) {
                const double lag = index < 2 ? 0 : shoot.shutter * (i - (exposures - 1) / 2.0) / exposures;
                painter.setOpacity(1.0 / (i + 1));
                painter.setTransform(wallToFrame(shoot, index + lag));
                painter.drawImage(-500, -350, wall);
            }
            painter.resetTransform();
            painter.setOpacity(shoot.dimming * (index % 2));
            painter.fillRect(frame.rect(), Qt::black);
            painter.end();
            footage.frames << scratchPath(QString("f%1.bmp").arg(index));
            footage.times.push_back(index / 30.0);
            frame.save(footage.frames.back());
        }
        return footage;
    }

    /// At both sizes, so many tracks last from the first frame to the last, and nine in ten of them end within
    /// `tolerance` of their point of the wall, in pixels of the smaller.
    static void verifyTracks(Shoot shoot, std::size_t lasting, double tolerance)
    {
        for (shoot.zoom = 1; shoot.zoom <= 2; ++shoot.zoom) {
            const Footage::Tracks tracks = trackCorners(film(shoot));
            const auto at = [](const api::Pixel& pixel) {
                return QPointF(pixel.position[0] + 0.5, pixel.position[1] + 0.5);
            };
            const QTransform carry = wallToFrame(shoot, 0).inverted() * wallToFrame(shoot, shoot.frames - 1);
            std::vector<double> errors;
            for (const api::Pixel& first : tracks.byFrame.front())
                for (const api::Pixel& last : tracks.byFrame.back())
                    if (first.landmark == last.landmark)
                        errors.push_back(QLineF(carry.map(at(first)), at(last)).length() / shoot.zoom);
            QVERIFY2(errors.size() >= lasting, qPrintable(QString::number(errors.size())));
            std::ranges::sort(errors);
            if (shoot.shutter > 0 && shoot.zoom > 1)
                QEXPECT_FAIL("", "A smear across two thirds of the stored square moves its place by 0.7", Continue);
            COMPARE_NEAR(errors[errors.size() * 9 / 10], 0.0, tolerance);
        }
    }

    static QTransform slide(double time) { return QTransform::fromTranslate(1.3 * time, -0.7 * time); }

private slots:
    void tracksDoNotDriftAsTheFrameRolls()
    {
        verifyTracks({[](double time) { return QTransform().rotate(3 * time); }}, 50, 0.25);
    }

    void tracksHoldAsTheirPatchesGrow()
    {
        verifyTracks({[](double time) { return QTransform::fromScale(std::pow(1.04, time), std::pow(1.04, time)); }},
                     20, 0.5);
    }

    void aChangeOfExposureIsNotTakenForMotion() { verifyTracks({.path = slide, .dimming = 0.6}, 80, 0.2); }

    void tracksLastThroughBlur()
    {
        verifyTracks({.path = [](double time) { return QTransform::fromTranslate(9 * time, 4 * time); },
                      .frames = 6,
                      .shutter = 0.7},
                     60, 0.5);
    }

    void aJerkOfAFifthOfTheFrameIsFollowed()
    {
        verifyTracks({[](double time) { return slide(time) * QTransform::fromTranslate(time < 3 ? 0 : -64, 0); }, 6},
                     60, 0.2);
    }

    void cornersCoverTheFrameAndAreTheSameEachTime()
    {
        const Footage footage = film({slide, 4});
        const Footage::Tracks tracks = trackCorners(footage);
        std::set<std::pair<int, int>> cells;
        for (const api::Pixel& pixel : tracks.byFrame.back())
            cells.emplace(pixel.position[0] / 64, pixel.position[1] / 60);
        QCOMPARE(cells.size(), 20U);
        QVERIFY(std::ranges::equal(tracks.byFrame.back(), trackCorners(footage).byFrame.back(), {},
                                   &api::Pixel::position, &api::Pixel::position));
    }

    void trackingGoesOnAfterABlackFrame()
    {
        const Footage::Tracks tracks = trackCorners(film({.path = slide, .frames = 3, .dimming = 1}));
        QVERIFY(tracks.byFrame[1].empty());
        QVERIFY(tracks.byFrame[2].size() >= 100);
    }

    void aFrameTooSmallForACornerHasNone()
    {
        for (const QSize size : {QSize(1, 1), QSize(900, 2), QSize(14, 14)}) {
            QImage frame(size, QImage::Format_RGB32);
            frame.fill(Qt::gray);
            frame.save(scratchPath("small.png"));
            Footage footage{.times = {0, 1}, .frames = {scratchPath("small.png"), scratchPath("small.png")}};
            footage.rig.lens.size = {size.width(), size.height()};
            QVERIFY(trackCorners(footage).names.isEmpty());
        }
    }

    void straysAreFoundWhetherTheCameraMovesOrOnlyTurns()
    {
        for (const double travel : {0.0, 0.5}) {
            Random random(2);
            const Eigen::Matrix3d turn = (Eigen::Matrix3d() << 0.96, 0, 0.28, 0, 1, 0, -0.28, 0, 0.96).finished();
            std::vector<vision::RayPair> pairs;
            for (int i = 0; i < 80; ++i) {
                const Eigen::Vector3d point{random.uniform(-3, 3), random.uniform(-2, 2), random.uniform(3, 9)};
                const Eigen::Vector3d slip(0, i % 10 == 0 ? random.uniform(0.2, 0.5) : 0, 0);
                pairs.push_back(
                    {point.normalized(), (turn * (point + slip + travel * Eigen::Vector3d::UnitX())).normalized() +
                                             2e-4 * random.matrix(3, 1)});
            }
            const std::vector<bool> strays = vision::findStrays(pairs, 2e-3);
            for (int i = 0; i < 80; ++i)
                if (travel > 0 || i % 10 != 0) // with no travel, slips in one direction look like parallax
                    QCOMPARE(strays[i], i % 10 == 0);
        }
    }
};

RHOSCOPE_TEST(TrackerTest)

} // namespace rhoscope::test

#include "tracker_test.moc"
