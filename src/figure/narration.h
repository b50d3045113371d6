#pragma once

#include "rhoscope/figure/moment.h"

namespace rhoscope::figure {

/// One plain sentence on what the current stage did. It is about the selected landmark where the stage touched it.
QString narrate(const Moment& moment);

/// Whether the sentence of this moment reports a negative depth, a failure or a verdict.
bool isAlarming(const Moment& moment);

} // namespace rhoscope::figure
