#pragma once

#include "recording.h"

namespace rhoscope {

// The three kinds of camera log: the EuRoC layout, a folder of frames with a camera.yaml, and a table of tracks.

/// The log that a folder holds or that a file is part of. Empty if it is none of them. Throws InputError.
std::optional<Recording> readCameraLog(const QString& path);

/// Writes the table, and beside it the calibration and any inertial data under names that begin like its own.
/// Throws InputError.
void writeTracks(const QString& path, const Log& log);

} // namespace rhoscope
