#pragma once

#include "figure.h"

namespace rhoscope::figure {

// Plots of what a filter reports of its own accord, as a smoother does.

/// The names of a run's quantities up to their commas.
QStringList quantityGroups(const Run& run);
/// Those of one group against the step. The host's own group, the scale, has each final answer's beside it.
Chart quantityChart(const Run& run, const QString& group);

/// Where the matrix A of this stage is not zero, with the rows of the guesses marked. It needs a moment that was
/// replayed with its correlation.
MapPlot sparsityPlot(const Moment& moment);

} // namespace rhoscope::figure
