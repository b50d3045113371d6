#include "driver.h"

#include <QDir>
#include <QMessageBox>

namespace rhoscope::test {

class WindowTest : public QObject {
    Q_OBJECT

private slots:
    void aValueThatIsNotAllowedIsRefusedWhereItWasTyped()
    {
        Driver user;
        user.type("depth-min", "-3");
        VERIFY_CONTAINS(user.find<QLabel>("depth-min refusal").text(), "it must be a number from 0.001");
        QCOMPARE(user.find<QLineEdit>("depth-min").text(), "1");
        QVERIFY(user.session().run());
    }

    void parametersThatConflictAreExplainedAndTheStepSurvives()
    {
        Driver user;
        user.type("step", "77");
        user.type("depth-min", "200");
        VERIFY_CONTAINS(user.sentence(), "depth-min must be the smaller");
        user.key(Qt::Key_Right);
        user.type("depth-max", "300");
        QCOMPARE(user.moment().step(), 77U);
    }

    void aBadFileLeavesTheOpenOneAsItIs()
    {
        Driver user;
        user.window.launch(scratchFile("<b>.csv", "kind,x,y\nbeacon,1,two\n"));
        user.settle();
        VERIFY_CONTAINS(user.find<QMessageBox>().text(), "<b>.csv, line 2, column 3");
        QCOMPARE(user.find<QMessageBox>().textFormat(), Qt::PlainText);
        QCOMPARE(user.moment().run.steps.size(), 380U);
    }

    void aFolderOfRobotsAsksWhichAndSaysWhatWasLeftOut()
    {
        QDir().mkpath(scratchPath("robots"));
        scratchFile("robots/Barcodes.dat", "1 5\n6 72\n");
        scratchFile("robots/Robot1_Measurement.dat", "0 72 1 0\n");
        scratchFile("robots/Robot2_Measurement.dat", "0 72 1 0.5\n0 5 1 0\n1 72 1 0.7\n");
        scratchFile("robots/Robot2_Odometry.dat", "0 1 0\n2 1 0\n");
        Driver user;
        user.answer("Robot2");
        user.drop(scratchPath("robots"));
        VERIFY_CONTAINS(user.find<QLabel>("description").text(),
                        "2 sightings of 1 landmark. Left out 1 sighting of other robots.");
        user.type("odometry.speed-sigma", "0.5");
        COMPARE_NEAR(user.moment().log().step(1).odometry->covariance[0], 0.25, 1e-12);
    }

    void aLogOpensWithoutTruth()
    {
        Driver user(sourcePath("tests/cases/circle.g2o"));
        QVERIFY(user.session().selected() && !user.find<QWidget>("seed").isEnabled());
        for (const char* tab : {"NEES", "NIS", "Depth history", "Errors"}) {
            user.openTab("plots", tab);
            QCOMPARE(user.find<QWidget>(tab).findChild<ui::ChartView*>()->chart().emptyText, "");
        }
    }

    void aPluginThatThrowsIsShownAndTheProgramCarriesOn()
    {
        Driver user({}, {.filters = {FilterSpec::parse("dead-reckoning:fault=throw")}});
        user.key(Qt::Key_End);
        VERIFY_CONTAINS(user.sentence(), "thrown on request");
        user.choose("filter", "cartesian");
        QCOMPARE(user.moment().run.steps.size(), 380U);
    }

    void aLongRunCanBeCancelled()
    {
        Driver user;
        RunSetup slow = user.session().setup();
        slow.input.settings["vehicle.dt"] = "0.0001";
        user.session().change(slow, "Slow Down");
        user.key(Qt::Key_Period, Qt::ControlModifier);
        VERIFY_CONTAINS(user.sentence(), "cancelled");
    }

    void everyActionHasHelpAndAKeyOfItsOwn()
    {
        Driver user;
        QSet<QKeySequence> keys;
        for (const QMenu* menu : user.window.findChildren<QMenu*>()) {
            for (const QAction* action : menu->actions()) {
                QVERIFY2(action->isSeparator() || action->menu() || !action->statusTip().isEmpty(),
                         qPrintable(action->text()));
                for (const QKeySequence& key : action->shortcuts()) {
                    QVERIFY2(!keys.contains(key), qPrintable(action->text()));
                    keys << key;
                }
            }
        }
        QVERIFY(keys.size() > 20);
    }

    void itFitsASmallScreenAndRemembersItsLayout()
    {
        {
            Driver user;
            QVERIFY(user.window.minimumSizeHint().width() <= 1280 && user.window.minimumSizeHint().height() <= 690);
            user.find<QAction>("Dark").trigger();
            user.find<QDockWidget>("Plots dock").close();
            user.window.close();
        }
        Driver user({}, {}, Driver::Memory::Kept);
        QVERIFY(user.find<QDockWidget>("Plots dock").isHidden());
        QVERIFY(user.map().grab().toImage().pixelColor(2, 2).lightness() < 80);
    }
};

RHOSCOPE_TEST(WindowTest)

} // namespace rhoscope::test

#include "window_test.moc"
