#include "rhoscope/api/plugin.h"
#include "rhoscope/estimation/camera_starts.h"

#include <QObject>

#include <memory>
#include <optional>

namespace rhoscope {

class MonocularPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return kit::createCameraFilter(setup, host, [](const kit::Parameters& parameters) {
            const double nearest = parameters.number("depth-min").value();
            std::shared_ptr<const models::DepthLaw> law = std::make_shared<models::InverseDepthLaw>();
            std::optional<models::Gaussian> prior = models::montielPrior(nearest);
            if (parameters.choice("depth") == "log") {
                law = std::make_shared<models::NegativeLogLaw>(1, 1);
                prior = {law->coordinate(2 * nearest), 1};
            }
            return kit::readOptions(parameters, law, parameters.choice("prior") == "montiel" ? prior : std::nullopt);
        });
    }
};

} // namespace rhoscope

#include "monocular.moc"
