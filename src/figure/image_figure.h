#pragma once

#include "figure.h"

namespace rhoscope::figure {

/// What the camera of a camera's run saw in this step: its frame if it has one, each prediction's 95% ellipse, and
/// what became of each match. The drawing's y is minus the pixel's row.
MapPlot imagePlot(const Moment& moment, const MapLayers& layers);

} // namespace rhoscope::figure
