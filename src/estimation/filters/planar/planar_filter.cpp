#include "rhoscope/estimation/planar_filter.h"

#include <utility>

namespace rhoscope::kit {

PlanarFilter::PlanarFilter(const api::Setup& setup, Configure configure)
    : DenseFilter(setup, std::move(configure)),
      map_({{setup.start.position[0], setup.start.position[1]}, setup.start.rotation[2]}, setup.sensor.position[0],
           options().law)
{
    map_.setInvariant(options().isInvariant);
}

api::Filter* createPlanarFilter(const api::Setup& setup, api::Host& host, const Configure& configure)
{
    return create<PlanarFilter>(host, setup, configure);
}

} // namespace rhoscope::kit
