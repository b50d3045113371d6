#include "driver.h"
#include "rhoscope/host/plugin_crash.h"
#include "rhoscope/support/plugin_files.h"
#include "rhoscope/ui/plugins/plugin_menu.h"

#include <QProcess>
#include <QTextBrowser>
#include <QTreeWidget>

namespace rhoscope::test {

class PluginsTest : public QObject {
    Q_OBJECT

    /// A build of the filter live-reckoning, whose parameter "at" has that default.
    static QString build(const QString& file, char at = 3)
    {
        const QByteArray key = "gdefault"; // in CBOR, where a small number is one byte
        return scratchFile(file, alteredPlugin({{"dead-reckoning", "live-reckoning"}, {key + '\3', key + at}}));
    }

private slots:
    void initTestCase() { PluginHost::loadCopies(); }

    void aPluginIsLoadedFromTheMenu()
    {
        Driver user;
        Driver::answer([](QWidget& dialog) { Driver::enterPath(dialog, build("menu.so")); });
        user.trigger("Load Plugin…");
        user.choose("filter", "live-reckoning");
        QCOMPARE(user.session().setup().filter.name, "live-reckoning");
        QVERIFY(user.session().run());
    }

    void aRebuiltPluginReloadsAtTheSameStep()
    {
        Driver user({}, {.filters = {FilterSpec::parse("live-reckoning:fault=throw")}});
        QVERIFY(!user.session().run());
        user.drop(build("rebuilt.so", 10));
        QTRY_VERIFY(user.session().run());
        QCOMPARE(user.session().lastStep(), 10U);
        user.key(Qt::Key_Home);
        user.key(Qt::Key_Right, {}, 7);

        scratchFile("rebuilt.so", "half written");
        QTRY_COMPARE(user.session().plugins().refusals().size(), 1U);
        QVERIFY(user.session().plugins().find("live-reckoning"));

        build("rebuilt.so", 20);
        QTRY_COMPARE(user.session().lastStep(), 20U);
        QCOMPARE(user.session().step(), 7U);
        QCOMPARE(user.find<QComboBox>("filter").currentText(), "live-reckoning");
        QVERIFY(user.session().plugins().refusals().empty());
    }

    void theDialogListsPluginsAndRefusals()
    {
        Driver user;
        Driver::answer("OK");
        user.drop(scratchFile("text.so", "text"));
        QTRY_COMPARE(user.session().plugins().refusals().size(), 1U);
        QTRY_VERIFY(!QApplication::activeModalWidget());

        user.trigger("Show Plugins…");
        const QWidget* dialog = QApplication::activeModalWidget();
        auto* files = dialog->findChild<QTreeWidget*>();
        const auto pageOf = [&](const QString& name) {
            const QRect row = files->visualItemRect(files->findItems(name, Qt::MatchExactly).value(0));
            QTest::mouseClick(files->viewport(), Qt::LeftButton, {}, row.center());
            return dialog->findChild<QTextBrowser*>()->toPlainText();
        };
        for (const char* part : {"cartesian 1.0", "/cartesian.so", "depth-min"})
            VERIFY_CONTAINS(pageOf("cartesian"), part);
        VERIFY_CONTAINS(pageOf("text.so"), "not a library");
    }

    /// The first half of the next test, which runs it in a process of its own.
    void editAndCrash()
    {
        const QString plugin = qEnvironmentVariable("RHOSCOPE_TEST_CRASHING_PLUGIN");
        if (plugin.isEmpty())
            return;
        qputenv("XDG_DATA_HOME", QFileInfo(plugin).path().toUtf8());
        crash::installHandler(crash::Response::Remember);
        Driver user({}, {.filters = {FilterSpec::parse("live-reckoning:fault=crash,at=400")}});
        user.drop(plugin);
        QTRY_VERIFY(user.session().run());
        user.type("vehicle.speed", "2"); // which makes the run long enough to crash
    }

    void aCrashCostsNoWorkAndThePluginCanBeLeftOut()
    {
        const QString plugin = build("crashing.so");
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("RHOSCOPE_TEST_CRASHING_PLUGIN", plugin);
        environment.insert("TMPDIR", scratchPath({}));
        QProcess child;
        child.setProcessEnvironment(environment);
        child.start(QCoreApplication::applicationFilePath(), {"PluginsTest", "editAndCrash", "-nocrashhandler"});
        QVERIFY(child.waitForFinished(120'000));
        QCOMPARE(child.exitStatus(), QProcess::CrashExit);

        const std::vector<ui::Recovery::Leftover> leftovers = ui::Recovery::leftovers();
        QCOMPARE(leftovers.size(), 1U);
        QCOMPARE(Document::open(leftovers[0].file).setup.input.settings.at("vehicle.speed"), "2");
        leftovers[0].remove();

        Driver::answer("&Go On Without It");
        const PluginHost next = PluginHost::discover({plugin.toStdString()}, ui::askToTryAgain);
        QVERIFY(!next.find("live-reckoning"));
        VERIFY_CONTAINS(next.refusals().at(0).reason, "it crashed");

        int questions = 0;
        const auto isLoaded = [&] {
            const auto count = [&](const QString& /*path*/) { return ++questions > 0; };
            return PluginHost::discover({plugin.toStdString()}, count).find("live-reckoning") != nullptr;
        };
        QVERIFY(!isLoaded());
        build("crashing.so", 4);
        QVERIFY(isLoaded());
        QCOMPARE(questions, 0);
    }
};

RHOSCOPE_TEST(PluginsTest)

} // namespace rhoscope::test

#include "plugins_test.moc"
