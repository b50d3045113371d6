#pragma once

#include "rhoscope/core/progress.h"
#include "rhoscope/log/footage.h"

namespace rhoscope {

/// Corners, followed from frame to frame by optical flow, with no use of any estimate. A track ends where the flow
/// does not lead back to where it began. In each frame the older tracks come first, and its new ones by their strength.
/// Throws InputError for a frame that is broken or of another size.
Footage::Tracks trackCorners(const Footage& footage, const Progress& progress = {});

} // namespace rhoscope
