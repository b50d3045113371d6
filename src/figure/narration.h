#pragma once

#include "rhoscope/figure/moment.h"

namespace rhoscope::figure {

/// One plain sentence on what the current stage did. It is about the selected landmark where the stage touched it.
QString narrate(const Moment& moment);

/// A sentence on the first failure of a run that has one.
QString describeFailure(const Run& run);

/// Whether the sentence of this moment reports a negative depth or a failure.
bool isAlarming(const Moment& moment);

} // namespace rhoscope::figure
