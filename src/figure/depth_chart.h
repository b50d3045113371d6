#pragma once

#include "rhoscope/figure/chart.h"
#include "rhoscope/figure/moment.h"

namespace rhoscope::figure {

/// The selected landmark's depth coordinate through the step, up to the current stage. For a depth that the update
/// left negative it has what truncation and what translation make of it, whichever guard is active (Parsley and
/// Julier, Fig. 2). Its axes are the same at every stage of a step.
Chart depthChart(const Moment& moment);

} // namespace rhoscope::figure
