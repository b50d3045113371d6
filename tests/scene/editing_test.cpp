#include "rhoscope/models/angle.h"
#include "rhoscope/scene/checks.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

namespace {

SceneReport reportOn(const Scene& scene)
{
    return checkScene(scene, SceneSettings::from({}));
}

bool finds(const Scene& scene, OddityKind kind)
{
    return std::ranges::count(reportOn(scene).oddities, kind, &Oddity::kind) > 0;
}

Scene plainScene()
{
    return {.beacons = {{"a", {30, 40}}, {"b", {80, 0}}}, .waypoints = {{0, 0}, {28, 0}}};
}

} // namespace

class EditingTest : public QObject {
    Q_OBJECT

private slots:
    void aPlainSceneIsMeasuredAndNotOdd()
    {
        const SceneReport report = reportOn(plainScene());
        QCOMPARE(report.summary(), "Path 28 m in 101 steps. First sightings at 50 to 80 m, mean 65 m.");
        QVERIFY(report.oddities.empty());
    }

    void eachOddityIsFound()
    {
        using enum OddityKind;
        const auto changed = [](const std::function<void(Scene&)>& change) {
            Scene scene = plainScene();
            change(scene);
            return scene;
        };
        QVERIFY(finds(changed([](Scene& s) { s.beacons.clear(); }), NoBeacons));
        QVERIFY(finds(changed([](Scene& s) { s.beacons[0].position = {-9, 0}; }), NeverSeen));
        QVERIFY(finds(changed([](Scene& s) { s.beacons[0].position = {14, 0}; }), BeaconOnPath));
        QVERIFY(finds(changed([](Scene& s) { s.waypoints.emplace_back(28, 0); }), RepeatedWaypoint));
        QVERIFY(finds(changed([](Scene& s) { s.obstacles = {{"w", false, {{9, -1}, {9, 1}}}}; }), ThroughWall));
        QVERIFY(finds(changed([](Scene& s) { s.waypoints.emplace_back(0, 1); }), SharpTurn));
        QVERIFY(finds(changed([](Scene& s) { s.waypoints.emplace_back(120, 0); }), BlindStretch));
    }

    void aQuarterTurnIsWorkedByHand()
    {
        Draft draft{plainScene(), wholePath(plainScene())};
        draft.rotate(centreOf(draft.scene, draft.selection), models::pi / 2);
        QVERIFY(draft.scene.waypoints == (std::vector<Waypoint>{{14, -14}, {14, 14}}));
    }

    void deletingCornersLeavesAValidScene()
    {
        Draft draft{{.obstacles = {{"house", true, {{0, 0}, {1, 0}, {1, 1}}}}}, {{ItemKind::Corner, 0, 1}}};
        draft.erase();
        QVERIFY(!draft.scene.obstacles.at(0).closed);
        draft.selection = {{ItemKind::Corner, 0, 0}};
        draft.erase();
        QVERIFY(draft.scene.obstacles.empty());
    }

    void scatterKeepsToItsRegionAndOutOfBuildings()
    {
        Draft draft{{.obstacles = {{"left half", true, {{-1, -1}, {5, -1}, {5, 11}, {-1, 11}}}}}};
        draft.scatter({0, 0}, {10, 10}, 50, 1, 0.1);
        QCOMPARE(draft.scene.beacons.size(), 50U);
        for (const Beacon& beacon : draft.scene.beacons)
            QVERIFY(beacon.position.x() >= 5 && beacon.position.maxCoeff() <= 10 && beacon.position.y() >= 0);
        QCOMPARE(errorOf([&] { draft.scene.validate(); }), "no error");
    }
};

RHOSCOPE_TEST(EditingTest)

} // namespace rhoscope::test

#include "editing_test.moc"
