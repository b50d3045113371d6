#include "../cli/program.h"
#include "rhoscope/support/plugin_files.h"

#include <QDir>

namespace rhoscope::test {

class LoadingTest : public QObject {
    Q_OBJECT

    const QString plugin_ = buildPath("test-plugins/dead-reckoning.so");

private slots:
    void eachCommandTakesPlugins()
    {
        const QStringList both{"--plugin", plugin_, "--plugin", buildPath("test-plugins/extra/softplus.so")};
        VERIFY_CONTAINS(program(QStringList{"filters"} + both).out, "softplus 1.0");
        for (const QStringList& command : {QStringList{"run", streetTable()},
                                           {"study", streetTable(), "--runs", "2"},
                                           {"figure", "map", streetTable(), "-o", scratchPath("map.svg")}}) {
            const ProgramResult outcome = program(command + both + QStringList{"--filter", "dead-reckoning"});
            QVERIFY2(outcome.code == 0, qPrintable(outcome.err));
        }
    }

    void aRefusedPluginIsAnErrorWithItsReason()
    {
        const std::map<QString, QString> files{
            {"no such file", scratchPath("absent.so")},
            {"not a library", scratchFile("short.so", contentOf(plugin_).left(5000))},
            {"its interface is", scratchFile("later.so", alteredPlugin({{"FilterPlugin/1", "FilterPlugin/2"}}))},
            {"a missing symbol, __cxa_thr0w",
             scratchFile("symbol.so", alteredPlugin({{"__cxa_throw", "__cxa_thr0w"}}))},
            {"is taken", scratchFile("twin.so", contentOf(buildPath("lib/rhoscope/plugins/cartesian.so")))}};
        for (const auto& [reason, file] : files) {
            const ProgramResult outcome = program({"filters", "--plugin", file});
            QCOMPARE(outcome.code, 1);
            VERIFY_CONTAINS(outcome.err, reason);
        }
    }

    void theUsersFolderIsSearched()
    {
        QVERIFY(QDir().mkpath(scratchPath("home/rhoscope/plugins")));
        QVERIFY(QFile::copy(plugin_, scratchPath("home/rhoscope/plugins/mine.so")));
        QProcessEnvironment home;
        home.insert("XDG_DATA_HOME", scratchPath("home"));
        VERIFY_CONTAINS(program({"filters"}, home).out, "dead-reckoning 1.0");
    }

    void aCrashNamesItsPlugin()
    {
        const ProgramResult running =
            program({"study", streetTable(), "--plugin", plugin_, "--filter", "dead-reckoning:fault=crash"});
        VERIFY_CONTAINS(running.err, "dead-reckoning.so crashed");

        QProcessEnvironment early;
        early.insert("DEAD_RECKONING_CRASHES_ON_LOAD", "1");
        VERIFY_CONTAINS(program({"filters", "--plugin", plugin_}, early).err, "dead-reckoning.so crashed");
    }
};

RHOSCOPE_TEST(LoadingTest)

} // namespace rhoscope::test

#include "loading_test.moc"
