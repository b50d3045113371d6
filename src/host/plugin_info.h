#pragma once

#include "rhoscope/core/parameter.h"

namespace rhoscope {

/// What a plugin says of itself in its metadata.
struct PluginInfo {
    QString name;
    QString version;
    QString description;
    QString path;
    QStringList logKinds;
    bool usesInertial = false;
    std::optional<std::size_t> maxLandmarks; ///< of a planar log
    std::vector<ParameterSpec> parameters;
    int revision = 0; ///< of the contract that it is built for

    /// From QPluginLoader::metaData(). Throws InputError with the reason for refusing the plugin.
    static PluginInfo fromMetadata(const QJsonObject& loaderMetadata, const QString& path);
    QJsonObject toJson() const;
};

} // namespace rhoscope
