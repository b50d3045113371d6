#pragma once

#include "rhoscope/support/test.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>

namespace rhoscope::test {

struct ProgramResult {
    int code;
    QString out;
    QString err;

    QJsonObject json() const { return QJsonDocument::fromJson(out.toUtf8()).object(); }
};

/// Runs the built program with no display.
inline ProgramResult program(const QStringList& arguments, const QProcessEnvironment& extra = {})
{
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
        environment.remove(name);
    environment.insert(extra);
    QProcess process;
    process.setProcessEnvironment(environment);
    process.start(buildPath("bin/rhoscope"), arguments);
    const bool ended = process.waitForFinished(300'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

inline QString streetTable()
{
    return sourcePath("resources/scenes/street.csv");
}

} // namespace rhoscope::test
