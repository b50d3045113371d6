#include "rhoscope/api/plugin.h"
#include "rhoscope/estimation/planar_filter.h"

#include <QObject>

#include <memory>
#include <optional>

namespace rhoscope {

class InverseDepthPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return kit::createPlanarFilter(setup, host, [](const kit::Parameters& parameters) {
            std::optional<models::Gaussian> prior;
            if (parameters.choice("prior") == "montiel")
                prior = models::montielPrior(parameters.number("depth-min").value());

            auto options = kit::readOptions(parameters, std::make_shared<models::InverseDepthLaw>(), prior);
            if (parameters.choice("model") == "direction")
                options.model = models::BearingModel::Direction;
            return options;
        });
    }
};

} // namespace rhoscope

#include "inverse_depth.moc"
