#include "rhoscope/api/plugin.h"
#include "rhoscope/smoother/inertial/inertial_smoother.h"
#include "rhoscope/smoother/planar/planar_smoother.h"

#include <QObject>

namespace rhoscope {

class SmootherPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return setup.kind == api::LogKind::Camera ? kit::create<kit::InertialSmoother>(host, setup)
                                                  : kit::create<kit::PlanarSmoother>(host, setup);
    }
};

} // namespace rhoscope

#include "smoother.moc"
