#pragma once

#include "rhoscope/estimation/innovation.h"

#include <vector>

namespace rhoscope::kit {

/// Which pixels the others contradict. Each is held against what the prior and all the others predict for it; the
/// worst goes if its squared distance is over `threshold`, and the rest are judged again without it.
std::vector<bool> findDissenters(const JointInnovation& innovation, double threshold);

} // namespace rhoscope::kit
