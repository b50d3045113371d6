#include "rhoscope/support/test.h"

#include <QApplication>

#include <iostream>
#include <map>

namespace rhoscope::test {
namespace {

std::map<std::string, QObject* (*)()>& registry()
{
    static std::map<std::string, QObject* (*)()> tests;
    return tests;
}

} // namespace

bool registerTest(const char* name, QObject* (*create)()) noexcept
{
    return registry().emplace(name, create).second;
}

} // namespace rhoscope::test

/// The first argument names a class. The rest are Qt Test's.
int main(int argc, char** argv)
{
    using namespace rhoscope::test;
    const auto found = argc > 1 ? registry().find(argv[1]) : registry().end();
    if (found == registry().end()) {
        std::cerr << "Name one of these:\n";
        for (const auto& entry : registry())
            std::cerr << "  " << entry.first << '\n';
        return 2;
    }

    // A test neither needs a display nor touches the user's settings.
    qputenv("QT_QPA_PLATFORM", qEnvironmentVariable("RHOSCOPE_TEST_PLATFORM", "offscreen").toUtf8());
    qunsetenv("RHOSCOPE_PLUGIN_PATH");
    for (const char* folder : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"})
        qputenv(folder, scratchPath({}).toUtf8());
    QCoreApplication::setOrganizationName("Rhoscope");
    QCoreApplication::setApplicationName("rhoscope");
    int count = 1;
    const QApplication application(count, argv);

    const std::unique_ptr<QObject> test(found->second());
    const int failures = QTest::qExec(test.get(), argc - 1, argv + 1);
    if (failures > 0)
        return 1;
    return test->property("skipped").toBool() ? 77 : 0;
}
