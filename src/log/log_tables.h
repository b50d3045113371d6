#pragma once

#include "recording.h"

// A log as a folder of tables: odometry and measurements, and perhaps groundtruth, landmarks and settings.

namespace rhoscope {

/// Whether the file is one of them, by its name or by its header.
bool isLogTable(const QString& path, const TextFile& top);

/// `chosen` is the file that the user opened, or empty. Throws InputError.
Recording readLogTables(const QString& folder, const QString& chosen = {});

/// Makes the folder. The settings are those that reading it should start from. Throws InputError.
void writeLogTables(const QString& folder, const Drive& drive, const std::optional<Trajectory>& truth,
                    const Assignments& settings);

} // namespace rhoscope
