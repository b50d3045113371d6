#include "rhoscope/host/plugin_info.h"

#include "rhoscope/api/plugin.h"
#include "rhoscope/core/error.h"

#include <QJsonArray>
#include <QRegularExpression>

#include <algorithm>

namespace rhoscope {

PluginInfo PluginInfo::fromMetadata(const QJsonObject& loaderMetadata, const QString& path)
{
    if (loaderMetadata.isEmpty())
        throw InputError("it is not a library with Qt plugin metadata");
    if (const QString id = loaderMetadata["IID"].toString(); id != RHOSCOPE_PLUGIN_IID)
        throw InputError(
            QString("its interface is %1, and this program takes %2").arg(quoted(id), quoted(RHOSCOPE_PLUGIN_IID)));

    const QJsonObject json = loaderMetadata["MetaData"].toObject();
    if (const int revision = json["revision"].toInt(); revision < 1 || revision > api::revision)
        throw InputError(QString("it is built for revision %1 of the contract, and this program takes 1 to %2")
                             .arg(revision)
                             .arg(api::revision));

    PluginInfo info{.name = json["name"].toString(),
                    .version = json["version"].toString(),
                    .description = json["description"].toString(),
                    .path = path,
                    .logKinds = json["logs"].toVariant().toStringList(),
                    .usesInertial = json["inertial"].toBool(),
                    .revision = json["revision"].toInt()};
    if (!QRegularExpression("\\A[a-z][a-z0-9-]*\\z").match(info.name).hasMatch())
        throw InputError("its name is " + quoted(info.name) + ", but must be of small letters, digits and dashes");
    if (info.logKinds.isEmpty())
        throw InputError("its metadata does not say under \"logs\" which kinds of log it takes");
    if (const qint64 most = json["max-landmarks"].toInteger(); most > 0)
        info.maxLandmarks = static_cast<std::size_t>(most);

    for (const auto& declared : json["parameters"].toArray()) {
        ParameterSpec spec = ParameterSpec::fromJson(declared.toObject());
        if (std::ranges::count(info.parameters, spec.key, &ParameterSpec::key) > 0)
            throw InputError("parameter " + quoted(spec.key) + " is declared twice");
        info.parameters.push_back(std::move(spec));
    }
    return info;
}

QJsonObject PluginInfo::toJson() const
{
    QJsonArray declared;
    for (const ParameterSpec& spec : parameters)
        declared << spec.toJson();
    return {{"name", name},
            {"version", version},
            {"description", description},
            {"path", path},
            {"logs", QJsonArray::fromStringList(logKinds)},
            {"parameters", declared}};
}

} // namespace rhoscope
