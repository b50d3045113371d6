#pragma once

#include "recording.h"

namespace rhoscope {

/// The camera log that a folder holds or that a file is part of, or empty. What the file `calibration` states takes the
/// place of the log's own. Throws InputError, which may be SeveralLogs or MissingCalibration.
std::optional<Recording> readCameraLog(const QString& path, const QString& calibration = {});

/// Writes the table, and beside it the calibration and any inertial data under names that begin like its own.
/// Throws InputError.
void writeTracks(const QString& path, const Log& log);

} // namespace rhoscope
