#include "driver.h"
#include "rhoscope/ui/charts/chart_view.h"

#include <QToolButton>

namespace rhoscope::test {

class CameraWindowTest : public QObject {
    Q_OBJECT

private slots:
    void aFeatureIsPickedInTheImageAndTheViewOrbits()
    {
        Driver user;
        user.trigger("Outdoor Walk");
        auto& image = user.find<ui::FigureView>("image");
        QVERIFY(image.isVisible());
        const figure::Marker marker = image.plot().content.markers.back();
        user.click(image, image.viewport().toPixel(marker.pose.position));
        QCOMPARE(user.session().selected(), marker.landmark);

        auto& space = user.find<ui::SpaceView>("space");
        user.drag(space, {100, 60}, {150, 60});
        COMPARE_NEAR(user.map().layers().viewpoint.azimuth, figure::Viewpoint().azimuth - 20, 1e-9);
        user.click(user.find<QToolButton>("Side"), {5, 5});
        QCOMPARE(space.plot().content.axes.y, "z (m)");
    }

    void aHeightIsTypedAndACameraFilterBringsItsSensor()
    {
        Driver user;
        user.trigger("Half Turn");
        user.type("z", "2.5");
        QCOMPARE(user.scene().beacons[user.session().selected().value()].height, 2.5);
        user.type("vehicle.speed", "12");
        user.choose("filter", "monocular");
        QVERIFY(user.moment().log().camera);
        user.choose("filter", "negative-log");
        QVERIFY(!user.moment().log().camera);
    }

    void beaconsScatteredForACameraHaveHeights()
    {
        Driver user;
        user.trigger("Room");
        user.key(Qt::Key_B, Qt::ShiftModifier);
        QVERIFY(user.map().isVisible());
        user.dragAt({-3, -1.5}, {3, 1.5});
        QCOMPARE(user.scene().beacons.size(), 92U);
        const auto [lowest, highest] =
            std::ranges::minmax(std::span(user.scene().beacons).last(20), {}, &Beacon::height);
        QVERIFY(lowest.height >= 0 && highest.height - lowest.height > 0.5 && highest.height < 1.1);
    }

    void theRemovalOfTheGuessesIsAStage()
    {
        Driver user;
        user.trigger("Desk");
        const auto curves = [&] {
            QStringList names;
            for (const figure::Curve& curve : user.find<ui::ChartView>("depth chart").chart().curves)
                names << curve.name;
            return names.join(", ");
        };
        QCOMPARE(curves(), "with its guess, without the guesses, the guess, 10 m");
        QCOMPARE(std::ranges::count_if(user.find<ui::SpaceView>("space").plot().content.legend,
                                       [](const auto& entry) { return entry.name.endsWith("off)"); }),
                 3);
        for (int stage = 0; stage < 100 && user.moment().stage().label != "Remove"; ++stage)
            user.key(Qt::Key_Left, Qt::ShiftModifier);
        VERIFY_CONTAINS(user.sentence(), "every range guess was deleted");
        user.key(Qt::Key_Left, Qt::ShiftModifier);
        user.openTab("plots", "Sparsity");
        QCOMPARE(user.find<ui::FigureView>("Sparsity").plot().content.legend.at(1).name, "40 rows of range guesses");
    }
};

RHOSCOPE_TEST(CameraWindowTest)

} // namespace rhoscope::test

#include "camera_window_test.moc"
