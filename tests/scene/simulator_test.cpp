#include "rhoscope/models/angle.h"
#include "rhoscope/scene/path.h"
#include "rhoscope/scene/scene_table.h"
#include "rhoscope/scene/simulator.h"
#include "rhoscope/scene/visibility.h"
#include "rhoscope/support/test.h"

#include <map>

namespace rhoscope::test {

class SimulatorTest : public QObject {
    Q_OBJECT

    static Scene street()
    {
        QStringList notes;
        return readSceneTable(TextFile::open(sourcePath("resources/scenes/street.csv"), 1 << 20), notes);
    }

    static Simulator simulate(const Scene& scene, const Assignments& settings = {})
    {
        return {scene, SceneSettings::from(settings)};
    }

    static std::vector<double> bearingsOf(const Log& log, const QString& name)
    {
        std::vector<double> angles;
        for (const api::Bearing& bearing : log.sightings())
            if (log.name(bearing.landmark) == name)
                angles.push_back(bearing.angle);
        return angles;
    }

private slots:
    void streetHasItsStepsAndItsRangesAtFirstSight()
    {
        const Log log = simulate(street()).clean();
        QCOMPARE(log.size(), 380U);
        std::map<LandmarkId, double> first;
        for (std::size_t step = 0; step < log.size(); ++step)
            for (const api::Bearing& bearing : log.step(step).bearings)
                first.emplace(bearing.landmark,
                              (*log.truth.landmark(bearing.landmark) - log.truth.pose(step)->position).norm());
        Eigen::ArrayXd ranges(first.size());
        for (const auto& [id, range] : first)
            ranges[id] = range;
        COMPARE_NEAR(ranges.mean(), 53, 0.5);
        COMPARE_NEAR((ranges - ranges.mean()).square().sum() / static_cast<double>(ranges.size() - 1), 647, 1);
    }

    void aStraightPathIsMarkedEvenlyAndDropsItsRemainder()
    {
        const Log log =
            simulate({.waypoints = {{0, 0}, {0, 1}, {0, 1}, {0, 10.5}}}, {{"vehicle.speed", "1"}, {"vehicle.dt", "1"}})
                .clean();
        QCOMPARE(log.size(), 11U);
        COMPARE_NEAR(log.truth.pose(10)->vector(), Eigen::Vector3d(0, 10, models::pi / 2), 1e-9);
    }

    void theCurveIsCentripetal()
    {
        // Knots 0, 1, 3 and 4 (the roots of 1, 4 and 1) put the middle of the long side 1/3 beyond it.
        const std::vector<Waypoint> corners{{0, 0}, {0, 1}, {4, 1}, {4, 0}};
        const Path path(corners);
        COMPARE_NEAR(path.at(path.length() / 2), Eigen::Vector2d(2, 1 + 1.0 / 3), 1e-9);
    }

    void bothVehiclesFollowThePath()
    {
        const Scene scene = street();
        for (const char* model : {"bicycle", "unicycle"})
            COMPARE_NEAR(simulate(scene, {{"vehicle.model", model}}).clean().truth.pose(300)->position,
                         Path(scene.waypoints).at(300 * 0.28), 0.002);
    }

    void rangeSweepAndWallsHideBeacons()
    {
        const Scene scene{.beacons = {{"seen", {50, -20}},
                                      {"far", {101, 0}},
                                      {"aside", {10, -18}},
                                      {"hidden", {40, 10}},
                                      {"on the wall", {20, 6}},
                                      {"on the sensor", {0, 0}}},
                          .obstacles = {{"w", false, {{20, 1}, {20, 9}}}}};
        Visibility visibility(scene, SceneSettings::from({}).sensor);
        QCOMPARE(visibility.beaconsSeenFrom({}), std::vector<std::size_t>({0, 4}));
        QCOMPARE(visibility.beaconsSeenFrom({{90, 0}, 0}), std::vector<std::size_t>{1});
    }

    void theSensorIsOffsetAndLooksAtIntervals()
    {
        const Scene scene{.beacons = {{"b", {5, 3}}}, .waypoints = {{0, 0}, {1, 0}}};
        const Log log = simulate(scene, {{"sensor.offset", "2"}, {"sensor.every", "2"}}).clean();
        COMPARE_NEAR(log.step(0).bearings[0].angle, models::pi / 4, 1e-15);
        QVERIFY(log.step(1).bearings.empty() && log.step(2).bearings.size() == 1);
    }

    void noiseIsStandardAndIndependent()
    {
        const NoiseSource a({1, 0}, "a");
        for (const NoiseSource& other :
             {NoiseSource({1, 0}, "b"), NoiseSource({1, 1}, "a"), NoiseSource({0, 1}, "a")}) {
            constexpr int count = 40'000;
            Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(5);
            for (std::size_t step = 0; step < count; ++step) {
                const double x = other.at(step);
                sums += Eigen::ArrayXd{{x, (x * x - 1) / std::sqrt(2), (std::pow(x, 4) - 3) / std::sqrt(96),
                                        x * a.at(step), x * other.at(step + 1)}};
            }
            QVERIFY((sums / std::sqrt(count)).abs().maxCoeff() < 4); // each is a standard Gaussian
        }
    }

    void movingOrDeletingABeaconLeavesTheNoiseOfTheOthers()
    {
        Scene scene = street();
        const Log before = simulate(scene).log({7});
        scene.beacons[1].position.x() += 500;
        scene.beacons.erase(scene.beacons.begin());
        const Log after = simulate(scene).log({7});
        QVERIFY(bearingsOf(before, "b3") == bearingsOf(after, "b3"));
        QVERIFY(before.step(9).odometry->motion == after.step(9).odometry->motion);
        QVERIFY(bearingsOf(before, "b3") != bearingsOf(simulate(scene).log({8}), "b3"));
    }

    void aPathThatCannotBeDrivenIsRefused()
    {
        VERIFY_CONTAINS(errorOf([] { simulate({.waypoints = {{1, 1}, {1, 1}}}); }), "at least two waypoints");
        VERIFY_CONTAINS(errorOf([] { simulate({.waypoints = {{0, 0}, {0.1, 0}}}); }), "less than one step");
        VERIFY_CONTAINS(errorOf([] { simulate({.waypoints = {{0, 0}, {1e7, 0}}}); }), "the limit is 1,000,000 steps");
    }
};

RHOSCOPE_TEST(SimulatorTest)

} // namespace rhoscope::test

#include "simulator_test.moc"
