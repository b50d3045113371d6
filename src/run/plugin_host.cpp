#include "rhoscope/run/plugin_host.h"

#include "rhoscope/api/plugin.h"
#include "rhoscope/core/error.h"

#include <QCoreApplication>
#include <QDir>
#include <QPluginLoader>

#include <algorithm>

namespace rhoscope {

PluginHost PluginHost::discover()
{
    PluginHost host;
    host.loadFolder(QCoreApplication::applicationDirPath() + "/../" RHOSCOPE_PLUGIN_SUBDIR);
    for (const QString& folder :
         qEnvironmentVariable("RHOSCOPE_PLUGIN_PATH").split(QDir::listSeparator(), Qt::SkipEmptyParts))
        host.loadFolder(folder);
    return host;
}

void PluginHost::loadFolder(const QString& folder)
{
    for (const QFileInfo& file : QDir(folder).entryInfoList(QDir::Files, QDir::Name))
        if (QLibrary::isLibrary(file.fileName()))
            loadFile(file.canonicalFilePath());
}

void PluginHost::loadFile(const QString& path)
{
    QPluginLoader loader(QFileInfo(path).absoluteFilePath());
    loader.setLoadHints(QLibrary::ResolveAllSymbolsHint | QLibrary::PreventUnloadHint);
    try {
        Plugin plugin{PluginInfo::fromMetadata(loader.metaData(), path)};
        if (const auto other = find(plugin.info.name)) {
            if (other->info.path == path)
                return;
            throw InputError(QString("the name %1 is taken by %2").arg(quoted(plugin.info.name), other->info.path));
        }
        QObject* instance = loader.instance();
        if (!instance)
            throw InputError(loader.errorString());
        plugin.factory = qobject_cast<api::FilterPlugin*>(instance);
        if (!plugin.factory)
            throw InputError("its class does not declare Q_INTERFACES(rhoscope::api::FilterPlugin)");
        plugins_.push_back(std::make_shared<const Plugin>(std::move(plugin)));
        std::ranges::sort(plugins_, {}, [](const auto& loaded) { return loaded->info.name; });
    } catch (const InputError& error) {
        refusals_.push_back({path, error.message()});
    }
}

std::shared_ptr<const Plugin> PluginHost::find(const QString& name) const
{
    const auto found = std::ranges::find(plugins_, name, [](const auto& plugin) { return plugin->info.name; });
    return found == plugins_.end() ? nullptr : *found;
}

} // namespace rhoscope
