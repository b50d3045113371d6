#include <QObject>

#include <algorithm>
#include <cmath>
#include <memory>
#include <rhoscope/api/plugin.h>
#include <rhoscope/estimation/planar_filter.h>

namespace softplus {

using namespace rhoscope;

/// 1 / depth = log(1 + exp(u)) / knee, which is positive for every u.
class Law final : public models::DepthLaw {
public:
    explicit Law(double knee) : knee_(knee) {}

    Description describe() const override { return {.name = "softplus depth", .symbol = "u"}; }

    /// With its first two derivatives, which `rhoscope check-plugin` tests.
    models::InverseDepth inverseDepth(double u) const override
    {
        const double value = std::max(u, 0.0) + std::log1p(std::exp(-std::abs(u)));
        const double slope = 1 / (1 + std::exp(-u));
        return {value / knee_, slope / knee_, slope * (1 - slope) / knee_};
    }

    double coordinate(double depth) const override { return knee_ / depth + std::log(-std::expm1(-knee_ / depth)); }

private:
    double knee_;
};

class SoftplusPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& host) const override
    {
        return kit::createPlanarFilter(setup, host, [](const kit::Parameters& parameters) {
            return kit::readOptions(parameters, std::make_shared<Law>(parameters.number("knee").value()));
        });
    }
};

} // namespace softplus

#include "softplus.moc"
