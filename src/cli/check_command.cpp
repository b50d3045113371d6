#include "rhoscope/check/check.h"
#include "rhoscope/cli/commands.h"
#include "rhoscope/cli/options.h"
#include "rhoscope/core/error.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>

namespace rhoscope::cli {

void execute(const CheckRequest& request)
{
    const QString file = QFileInfo(QString::fromStdString(request.file)).absoluteFilePath();
    const QString filter = QString::fromStdString(request.filter);
    if (request.inProcess) {
        check::runChecks(file, filter, [](const check::Result& result) { printResult(check::toLine(result)); });
        return;
    }

    QStringList arguments{"check-plugin", file, "--in-process"};
    if (!filter.isEmpty())
        arguments << "--filter" << filter;
    QJsonArray checks;
    QString table;
    QStringList failed;
    for (const check::Result& result :
         check::supervise(QCoreApplication::applicationFilePath(), arguments, std::chrono::seconds(request.timeout))) {
        checks << result.toJson();
        table += check::statusName(result.status).leftJustified(9) + result.logKind.leftJustified(8) +
                 result.name.leftJustified(25) + result.detail + '\n';
        if (result.status == check::Status::Failed)
            failed << result.name;
    }

    const QJsonObject json{{"file", file}, {"passed", failed.isEmpty()}, {"checks", checks}};
    printResult(request.json ? QString(QJsonDocument(json).toJson()) : table);
    failed.removeDuplicates();
    if (!failed.isEmpty())
        throw InputError({file}, "this plugin fails at " + listOf(failed, "and"));
}

} // namespace rhoscope::cli
