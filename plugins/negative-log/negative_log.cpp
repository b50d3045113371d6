#include "rhoscope/api/plugin.h"
#include "rhoscope/estimation/planar_filter.h"

#include <QObject>

#include <memory>

namespace rhoscope {

class NegativeLogPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return kit::createPlanarFilter(setup, host, [](const kit::Parameters& parameters) {
            const double a = parameters.number("a").value();
            const double b = parameters.number("b").value();
            return kit::readOptions(parameters, std::make_shared<models::NegativeLogLaw>(a, b));
        });
    }
};

} // namespace rhoscope

#include "negative_log.moc"
