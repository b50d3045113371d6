#pragma once

#include "rhoscope/support/test.h"

#include <QDir>
#include <QProcess>

namespace rhoscope::test {

/// Generates a locale with a decimal comma, and gives the environment that selects it.
inline QProcessEnvironment germanLocale()
{
    const QString folder = scratchPath("locales");
    if (QDir().mkdir(folder))
        QProcess::execute("localedef", {"-i", "de_DE", "-f", "UTF-8", folder + "/de_DE.UTF-8"});
    QProcessEnvironment environment;
    environment.insert("LOCPATH", folder);
    environment.insert("LC_ALL", "de_DE.UTF-8");
    return environment;
}

} // namespace rhoscope::test
