#include "rhoscope/api/plugin.h"
#include "rhoscope/estimation/planar_filter.h"

#include <QObject>

#include <memory>

namespace rhoscope {

class CartesianPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return kit::createPlanarFilter(setup, host, [](const kit::Parameters& parameters) {
            kit::FilterOptions options = kit::readOptions(parameters, std::make_shared<models::RangeLaw>());
            options.newForm = api::LandmarkForm::Point;
            return options;
        });
    }
};

} // namespace rhoscope

#include "cartesian.moc"
