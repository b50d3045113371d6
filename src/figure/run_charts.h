#pragma once

#include "rhoscope/figure/chart.h"
#include "rhoscope/record/run.h"

// Plots of a whole run against the step.
namespace rhoscope::figure {

/// The errors in x, y, a camera's z and the heading within the filter's two-sigma bounds. Without truth, the bounds
/// alone.
std::vector<Chart> errorCharts(const Run& run);

/// The pose NEES in its 95% band. Without truth, the NIS.
Chart neesChart(const Run& run);

/// Each update's squared innovation per degree of freedom in its 95% band, with the outliers marked.
Chart nisChart(const Run& run);

Chart likelihoodChart(const Run& run);

/// Where 95% of a chi-square variable, divided by its degrees of freedom, lies.
Range chiSquareBand(double degreesOfFreedom);

} // namespace rhoscope::figure
