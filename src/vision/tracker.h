#pragma once

#include "rhoscope/core/progress.h"
#include "rhoscope/log/footage.h"

namespace rhoscope {

/// Up to 120 corners a frame, with no use of any estimate. Optical flow finds each again, and its stored look
/// places it. A track ends where that no longer fits, or where it leaves the epipolar geometry of the others. In each
/// frame the older tracks come first, and its new ones by their strength.
/// Throws InputError for a frame that is broken or of another size.
Footage::Tracks trackCorners(const Footage& footage, const Progress& progress = {});

} // namespace rhoscope
