#pragma once

#include "rhoscope/host/filter_handle.h"
#include "rhoscope/models/gaussian.h"

#include <vector>

namespace rhoscope {

/// The density of a depth coordinate after one update, with no Gaussian fitted to it.
struct DepthPosterior {
    api::LandmarkId landmark = 0;
    std::vector<double> values; ///< rising, and closer together where the density is
    std::vector<double> densities;
    models::Gaussian moments;
};

/// The Gaussian before the update times the filter's likelihood along the depth, normalised numerically. `filter` has
/// not yet taken `step`. The Gaussian after the update only helps to place the grid. Empty if the filter cannot say.
std::optional<DepthPosterior> exactPosterior(const FilterHandle& filter, const api::Step& step,
                                             api::LandmarkId landmark, const DepthScale& scale,
                                             const models::Gaussian& before, const models::Gaussian& after);

} // namespace rhoscope
