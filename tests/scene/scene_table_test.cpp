#include "rhoscope/scene/scene_table.h"
#include "rhoscope/support/test.h"

namespace rhoscope::test {

class SceneTableTest : public QObject {
    Q_OBJECT

    static Scene read(const QByteArray& rows)
    {
        QStringList notes;
        return readSceneTable(TextFile("s.csv", "kind,name,x,y\n" + rows), notes);
    }

private slots:
    void rowsThatShareANameAreOneOutline()
    {
        const Scene scene =
            read("wall,w,0,0\nbuilding,h,0,0\nwall,w,1,0\nbuilding,h,1,0\nbuilding,h,1,1\nwaypoint,,5,6\n");
        QCOMPARE(scene.obstacles.size(), 2U);
        QCOMPARE(scene.walls().size(), 1U + 3U);
        COMPARE_NEAR(scene.waypoints.at(0).position, Eigen::Vector2d(5, 6), 0);
    }

    void unnamedBeaconsTakeFreeNames()
    {
        const Scene scene = read("landmark,,0,0\nBeacon,,1,0\nbeacon,b2,2,0\n");
        QCOMPARE(scene.beacons[0].name + scene.beacons[1].name + scene.beacons[2].name, "b1b3b2");
    }

    void refusesWithThePlaceAndTheCause()
    {
        VERIFY_CONTAINS(errorOf([] { read("tree,a,0,0\n"); }),
                        "s.csv, line 2, column 1: the kind is \"tree\", but must be beacon");
        VERIFY_CONTAINS(errorOf([] { read("beacon,a,0,0\nbeacon,a,1,1\n"); }),
                        "line 3, column 2: the beacon on line 2 is called \"a\" too");
        VERIFY_CONTAINS(errorOf([] { read("building,h,0,0\nbuilding,h,1,1\n"); }), "the building \"h\" has 2 corners");
        VERIFY_CONTAINS(errorOf([] { read(QByteArray("beacon,,0,0\n").repeated(20'001)); }), "at most 20,000 objects");
    }
};

RHOSCOPE_TEST(SceneTableTest)

} // namespace rhoscope::test

#include "scene_table_test.moc"
