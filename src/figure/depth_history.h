#pragma once

#include "rhoscope/figure/chart.h"
#include "rhoscope/figure/moment.h"

namespace rhoscope::figure {

/// The selected landmark's depth and 95% interval at the end of each step: in metres, and in the filter's own
/// coordinate while it has one. It spans the landmark's sightings and the current step.
std::vector<Chart> depthHistoryCharts(const Moment& moment);

} // namespace rhoscope::figure
