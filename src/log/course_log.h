#pragma once

#include "recording.h"

// The logs of the robotics courses of the University of Freiburg: "ODOMETRY turn distance turn", each followed by its
// lines "SENSOR id range bearing". A world file beside it has "id x y" of the true landmarks.

namespace rhoscope {

bool looksLikeCourseLog(const TextFile& top);

/// Throws InputError.
Recording readCourseLog(const QString& path);

} // namespace rhoscope
