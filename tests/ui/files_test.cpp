#include "driver.h"

#include <QMessageBox>
#include <QMimeData>
#include <QProcess>
#include <QStandardPaths>

#include <csignal>
#include <sys/resource.h>

namespace rhoscope::test {

namespace {

void moveFirstBeacon(Driver& user)
{
    user.clickAt(user.scene().beacons[0].position);
    user.type("y", "-7.5");
}

QString savedStreet(const QString& name)
{
    return scratchFile(name, Example::all().front().document.toBytes({}));
}

} // namespace

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void changesAreNotDiscardedUnasked()
    {
        const QString path = savedStreet("asked.rscene");
        Driver user(path);
        moveFirstBeacon(user);
        QVERIFY(user.window.isWindowModified());
        user.answer("&Cancel");
        QVERIFY(!user.window.close());
        user.settle();
        user.answer("&Save");
        user.key(Qt::Key_N, Qt::ControlModifier);
        QVERIFY(user.scene() == Scene());
        QCOMPARE(Document::open(path).setup.input.scene->beacons[0].position.y(), -7.5);

        auto& recent = user.find<QMenu>("recent");
        emit recent.aboutToShow();
        recent.actions().first()->trigger();
        user.settle();
        QCOMPARE(user.window.windowTitle(), "asked.rscene[*] - Rhoscope");
    }

    void aFailedSaveLeavesTheOldFileWhole()
    {
        const QString path = savedStreet("full disk.rscene");
        const QByteArray before = contentOf(path);
        Driver user(path);
        moveFirstBeacon(user);

        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit small{4096, usual.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &small);
        user.key(Qt::Key_S, Qt::ControlModifier);
        setrlimit(RLIMIT_FSIZE, &usual);

        VERIFY_CONTAINS(user.find<QMessageBox>().text(), "full disk.rscene: cannot be written");
        QCOMPARE(contentOf(path), before);
        QVERIFY(user.window.isWindowModified());
    }

    void aDroppedFileOpensAndADamagedOneChangesNothing()
    {
        Driver user;
        user.drop(sourcePath("resources/scenes/half-turn.csv"));
        QCOMPARE(user.scene().beacons.size(), 12U);
        user.drop(scratchFile("cut.rscene", contentOf(savedStreet("whole.rscene")).left(900)));
        VERIFY_CONTAINS(user.find<QMessageBox>().text(), "cut off");
        QCOMPARE(user.scene().beacons.size(), 12U);
    }

    void aDroppedLogAsksForItsCalibration()
    {
        const QString log = scratchFile("bare/tracks.csv", contentOf(sourcePath("tests/samples/tracks/tracks.csv")));
        const QString calibration = sourcePath("tests/samples/tracks/tracks.yaml");
        Driver user;
        Driver::answer([&](QWidget& question) {
            Driver::answer([&](QWidget& files) { Driver::enterPath(files, calibration); });
            for (QPushButton* button : question.findChildren<QPushButton*>())
                if (button->text() == "C&hoose a File...")
                    QTest::mouseClick(button, Qt::LeftButton);
        });
        user.drop(log);
        QTRY_COMPARE(user.session().committed().input.calibration, calibration);
        user.drop(calibration);
        VERIFY_CONTAINS(user.find<QMessageBox>().text(), "this is a calibration");
    }

    void anExampleOpensAtItsStepWithItsDescription()
    {
        Driver user;
        user.trigger("Far Beacons");
        QCOMPARE(user.selectedName(), "glimpsed");
        VERIFY_CONTAINS(user.sentence(), "failed at step 131");
        QVERIFY(user.find<QLabel>("description").isVisible());
    }

    /// The test runs itself a second time, as the program that is killed.
    void workComesBackAfterAKill()
    {
        if (qEnvironmentVariableIsSet("RHOSCOPE_TEST_VICTIM")) {
            qputenv("XDG_DATA_HOME", qgetenv("RHOSCOPE_TEST_VICTIM"));
            Driver victim;
            moveFirstBeacon(victim);
            victim.press(victim.map(), victim.pixelOf(victim.scene().beacons[1].position));
            const QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery");
            QTRY_VERIFY(!folder.entryList({"*.rscene"}).isEmpty());
            QVERIFY(ui::Recovery::leftovers().empty());
            std::raise(SIGKILL);
        }
        QProcess victim;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("RHOSCOPE_TEST_VICTIM", qEnvironmentVariable("XDG_DATA_HOME"));
        environment.insert("TMPDIR", scratchPath({}));
        victim.setProcessEnvironment(environment);
        victim.start(QCoreApplication::applicationFilePath(), {"FilesTest", "workComesBackAfterAKill"});
        QVERIFY(victim.waitForFinished(120'000) && victim.exitStatus() == QProcess::CrashExit);

        {
            Driver::answer("&Restore");
            Driver user;
            QTRY_COMPARE(user.scene().beacons[0].position.y(), -7.5);
            QVERIFY(user.window.isWindowModified());
        }
        QVERIFY(ui::Recovery::leftovers().empty());
    }
};

RHOSCOPE_TEST(FilesTest)

} // namespace rhoscope::test

#include "files_test.moc"
