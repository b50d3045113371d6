#include "rhoscope/api/plugin.h"
#include "rhoscope/estimation/planar_filter.h"

#include <QObject>

#include <cmath>

namespace rhoscope {

class WrongLaw final : public models::DepthLaw {
public:
    explicit WrongLaw(std::string_view fault) : fault_(fault) {}

    Description describe() const override { return {.name = "negative log depth", .symbol = "l"}; }
    double coordinate(double depth) const override { return -std::log(depth) * error("coordinate"); }

    models::InverseDepth inverseDepth(double l) const override
    {
        return {std::exp(l), std::exp(l) * error("slope"), std::exp(l) * error("curvature")};
    }

private:
    double error(std::string_view part) const { return part == fault_ ? 1.01 : 1; }

    std::string fault_;
};

class WrongLawPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return kit::createPlanarFilter(setup, host, [](const kit::Parameters& parameters) {
            return kit::readOptions(parameters, std::make_shared<WrongLaw>(parameters.choice("fault")));
        });
    }
};

} // namespace rhoscope

#include "wrong_law.moc"
