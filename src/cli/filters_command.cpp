#include "rhoscope/cli/commands.h"
#include "rhoscope/cli/options.h"
#include "rhoscope/host/plugin_host.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace rhoscope::cli {
namespace {

QString describePlugin(const PluginInfo& info)
{
    QString text = QString("%1 %2\n  %3\n").arg(info.name, info.version, info.description);
    for (const ParameterSpec& spec : info.parameters) {
        const QString assignment = spec.key + '=' + toText(spec.defaultValue);
        text += QString("    %1 %2\n        %3\n").arg(assignment.leftJustified(22), spec.allowed(), spec.help);
    }
    return text;
}

} // namespace

void execute(const FiltersRequest& request)
{
    const PluginHost host = PluginHost::discover(request.plugins);
    QJsonArray refused;
    for (const PluginRefusal& refusal : host.refusals()) {
        printMessage(QString("%1 was not loaded: %2").arg(refusal.path, refusal.reason));
        refused << QJsonObject{{"path", refusal.path}, {"reason", refusal.reason}};
    }

    QJsonArray filters;
    QStringList descriptions;
    for (const auto& plugin : host.plugins()) {
        filters << plugin->info.toJson();
        descriptions << describePlugin(plugin->info);
    }
    if (request.json)
        printResult(QJsonDocument(QJsonObject{{"filters", filters}, {"refused", refused}}).toJson());
    else
        printResult(descriptions.isEmpty() ? "No filter plugins were found.\n" : descriptions.join('\n'));
}

} // namespace rhoscope::cli
