#include "rhoscope/figure/region.h"
#include "rhoscope/figure/run_charts.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/support/runs.h"

namespace rhoscope::test {

class GeometryTest : public QObject {
    Q_OBJECT

    static bool encloses(const figure::Polyline& polygon, const Eigen::Vector2d& point)
    {
        bool inside = false;
        for (std::size_t i = 0, j = polygon.size() - 1; i < polygon.size(); j = i++) {
            const double* a = polygon[i].data();
            const double* b = polygon[j].data();
            if ((a[1] > point.y()) != (b[1] > point.y()) &&
                point.x() < a[0] + (b[0] - a[0]) * (point.y() - a[1]) / (b[1] - a[1]))
                inside = !inside;
        }
        return inside;
    }

    static QString labels(const figure::Axis& axis, int most)
    {
        QStringList texts;
        for (const figure::Tick& tick : axis.ticks(most))
            texts << tick.label;
        return texts.join(' ');
    }

private slots:
    void ticksAreRound()
    {
        QCOMPARE(labels({.range = {-0.13, 0.31}}, 6), "-0.1 0 0.1 0.2 0.3");
        QCOMPARE(labels({.range = {1000.01, 1000.05}}, 3), "1000.02 1000.04");
        QCOMPARE(labels({.range = {0, 2}, .scale = figure::AxisScale::Whole}, 9), "0 1 2");
        QCOMPARE(labels({.range = {0.01, 2e8}, .scale = figure::AxisScale::Logarithmic}, 4), "1 10000 1e8");
    }

    void aRangeNeverHasZeroSpan()
    {
        for (const figure::Range range : {figure::Range(), figure::Range{0, 0}, figure::Range{-5, -5}})
            QVERIFY(range.padded(0.1).span() > 0);
    }

    void linesAreCutAtTheBoxAndAtGaps()
    {
        const figure::Box box{{0, 0}, {1, 1}};
        const auto pieces = figure::clipLine({{0.5, 0.5}, {1e300, 0.5}, {api::none, 0}, {-1, 0.25}, {2, 0.25}}, box);
        QCOMPARE(pieces.size(), 2U);
        COMPARE_NEAR(pieces[0].back(), Eigen::Vector2d(1, 0.5), 0);
        COMPARE_NEAR(pieces[1].front(), Eigen::Vector2d(0, 0.25), 0);
    }

    void aHugePolygonBecomesTheBox()
    {
        const figure::Polyline cut = figure::clipPolygon({{-1e12, -1e12}, {1e12, -1e12}, {0, 1e12}}, {{0, 0}, {1, 1}});
        QCOMPARE(cut.size(), 4U);
        QVERIFY(encloses(cut, {0.01, 0.99}) && encloses(cut, {0.99, 0.01}));
    }

    void thinningKeepsASpike()
    {
        figure::Polyline line;
        for (int i = 0; i < 1000; ++i)
            line.emplace_back(i / 1000.0, i == 555 ? 9 : 0);
        const figure::Polyline thin = figure::thinByColumn(line, 0.1);
        QVERIFY(thin.size() <= 40 && std::ranges::count(thin, line[555]) == 1);
    }

    void chiSquareBandMatchesTheTables()
    {
        COMPARE_NEAR(3 * figure::chiSquareBand(3).low, 0.216, 0.001);
        COMPARE_NEAR(3 * figure::chiSquareBand(3).high, 9.348, 0.001);
    }

    void aRegionHolds95PercentOfItsLandmark_data()
    {
        QTest::addColumn<QString>("spec");
        QTest::addColumn<bool>("behind");
        QTest::newRow("wedge to infinity and behind") << "inverse-depth" << true;
        QTest::newRow("bounded wedge") << "inverse-depth:prior-mean=0.1,prior-variance=0.001" << false;
        QTest::newRow("log") << "negative-log" << false;
    }

    void aRegionHolds95PercentOfItsLandmark()
    {
        QFETCH(QString, spec);
        QFETCH(bool, behind);
        const Run run = runFilter(exactLog({{{5, 5}, 3}}, {0.1}, 0.0025), spec);
        const LandmarkBelief& landmark = run.last.landmarks[0];
        const figure::Region region = figure::region95(landmark, run.scales[0]);
        QCOMPARE(!region.behind.empty(), behind);

        Random random(6);
        constexpr int count = 8000;
        int inside = 0;
        for (int i = 0; i < count; ++i) {
            const double depth = run.scales[0].metres(landmark.depth.mean + landmark.depth.sigma() * random.gaussian());
            const Eigen::Vector2d point =
                landmark.ray.position + depth * models::unitVector(3.1 + 0.05 * random.gaussian());
            inside += encloses(region.ahead, point) || encloses(region.behind, point) ? 1 : 0;
        }
        COMPARE_NEAR(static_cast<double>(inside) / count, 0.95, 0.01);
    }

    void aRegionStillHolds95PercentWhenItsAnchorIsVague()
    {
        Log log = exactLog({{}}, {0}, 1e-8);
        log.landmarkNames << "M";
        log.addStep(1, makeOdometry({}, Eigen::Vector3d(25, 3600, 0).asDiagonal()));
        log.addSighting({1, 0.7, 1e-4});
        const Run run = runFilter(log, "inverse-depth:prior-mean=0.025,prior-variance=1e-5");
        const figure::Region region = figure::region95(run.last.landmarks[1], run.scales[0]);
        QVERIFY(region.behind.empty());

        Random random(7);
        constexpr int count = 4000;
        int inside = 0;
        for (int i = 0; i < count; ++i) {
            const Eigen::Vector4d noise = Eigen::Vector4d::NullaryExpr([&] { return random.gaussian(); });
            const Eigen::Vector2d ray =
                models::unitVector(0.7 + 0.01 * noise[2]) / (0.025 + std::sqrt(1e-5) * noise[3]);
            inside += encloses(region.ahead, Eigen::Vector2d(5 * noise[0], 60 * noise[1]) + ray) ? 1 : 0;
        }
        COMPARE_NEAR(static_cast<double>(inside) / count, 0.95, 0.015);
    }

    void aNarrowRegionIsTheLinearisedEllipseAnchorIncluded()
    {
        Log log = exactLog({{}}, {0}, 1e-8);
        log.landmarkNames << "M";
        log.addStep(1, makeOdometry({}, Eigen::Vector3d(1e-4, 4e-4, 0).asDiagonal()));
        log.addSighting({1, 0.7, 1e-8});
        const Run run = runFilter(log, "inverse-depth:prior-mean=0.05,prior-variance=1e-9");
        const LandmarkBelief& landmark = run.last.landmarks[1];
        const Eigen::Matrix2d& P = landmark.positionCovariance;
        const Eigen::Matrix2d information =
            Eigen::Matrix2d{{P(1, 1), -P(0, 1)}, {-P(0, 1), P(0, 0)}} / (P(0, 0) * P(1, 1) - P(0, 1) * P(0, 1));
        for (const Eigen::Vector2d& point : figure::region95(landmark, run.scales[0]).ahead)
            COMPARE_NEAR(std::sqrt((point - landmark.position).dot(information * (point - landmark.position))),
                         figure::radius95, 0.02);
    }
};

RHOSCOPE_TEST(GeometryTest)

} // namespace rhoscope::test

#include "geometry_test.moc"
