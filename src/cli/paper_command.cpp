#include "commands.h"
#include "options.h"
#include "rhoscope/core/error.h"
#include "rhoscope/paper/paper.h"
#include "rhoscope/text/file.h"
#include "studies.h"

#include <QDir>

namespace rhoscope::cli {

void execute(const PaperRequest& request, const Renderer& render)
{
    QStringList names;
    for (const Paper& paper : papers())
        names << paper.name;
    const QString only = QString::fromStdString(request.only.value_or(""));
    if (request.only && !names.contains(only))
        throw InputError(QString("there is no paper %1; there are %2").arg(quoted(only), listOf(names, "and")));
    const QDir folder(QString::fromStdString(request.folder));
    if (!folder.mkpath("."))
        throw InputError({folder.path()}, "this folder cannot be made");

    const PluginHost plugins = PluginHost::discover(request.plugins);
    const auto study = [&](const StudyPlan& plan) {
        Study done = runWithProgress(plan, plugins, request.jobs);
        if (done.progress() < 1)
            throw InputError("the remaining figures were not made");
        return done;
    };
    const auto print = [&](const PaperFigure& made) {
        for (const std::string& ending : request.formats) {
            const QString path = folder.filePath(made.name + '.' + QString::fromStdString(ending));
            writeFile(path, render(made.figure, {.width = made.width, .grey = request.grey}, figure::formatOf(path)));
            printMessage("wrote " + path);
        }
        if (const auto* table = std::get_if<figure::TextTable>(&made.figure.panels.at(0)))
            printResult(made.name + '\n' + figure::toText(*table, figure::TableFormat::Plain) + '\n');
    };
    for (const Paper& paper : papers())
        if (!request.only || paper.name == only)
            paper.make({plugins, request.runs, study, print});
}

} // namespace rhoscope::cli
