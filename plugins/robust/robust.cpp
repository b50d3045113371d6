#include "rhoscope/api/plugin.h"
#include "rhoscope/estimation/robust_filter.h"
#include "rhoscope/window/window_filter.h"

#include <QObject>

namespace rhoscope {

class RobustPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return setup.kind == api::LogKind::Camera ? kit::create<kit::WindowFilter>(host, setup)
                                                  : kit::create<kit::RobustFilter>(host, setup);
    }
};

} // namespace rhoscope

#include "robust.moc"
