#pragma once

#include "rhoscope/figure/axis.h"
#include "rhoscope/host/filter_handle.h"
#include "rhoscope/models/gaussian.h"

namespace rhoscope::figure {

/// The half width of a 95% interval of one variable, in sigmas.
inline constexpr double interval95 = 1.959964;

/// The positive depths within the 95% interval, in metres; the far end may be infinite. Empty if there are none.
Range depthInterval(const DepthScale& scale, const models::Gaussian& depth);

/// "19.3 m", "1000 km" or "infinity"
QString distanceText(double metres);

/// "3.55 m to infinity"
QString intervalText(const Range& metres);

/// "61%", and "<0.1%" or ">99.9%" at the ends
QString probabilityText(double probability);

/// "inverse depth ρ (1/m)"
QString axisTitle(const DepthScale& scale);

} // namespace rhoscope::figure
