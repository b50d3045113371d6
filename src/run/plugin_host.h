#pragma once

#include "rhoscope/run/plugin_info.h"

#include <memory>

namespace rhoscope {

namespace api {
class FilterPlugin;
}

/// A loaded plugin. Its library stays in memory until the program ends.
struct Plugin {
    PluginInfo info;
    const api::FilterPlugin* factory = nullptr;
};

struct PluginRefusal {
    QString path;
    QString reason;
};

/// The filters that the program has. It links none itself.
class PluginHost {
public:
    /// With the plugins beside the program and on RHOSCOPE_PLUGIN_PATH.
    static PluginHost discover();

    void loadFolder(const QString& folder);

    /// Checks the metadata before any code runs. A file that cannot be used joins the refusals.
    void loadFile(const QString& path);

    /// By name.
    const std::vector<std::shared_ptr<const Plugin>>& plugins() const { return plugins_; }
    const std::vector<PluginRefusal>& refusals() const { return refusals_; }

    /// Null if there is none.
    std::shared_ptr<const Plugin> find(const QString& name) const;

private:
    std::vector<std::shared_ptr<const Plugin>> plugins_;
    std::vector<PluginRefusal> refusals_;
};

} // namespace rhoscope
