#pragma once

#include "recording.h"

// The UTIAS Multi-Robot Cooperative Localization and Mapping data sets, one robot at a time.

namespace rhoscope {

/// The RobotN_Measurement.dat files of a folder.
QStringList mrclamRobots(const QString& folder);

/// Whether it is one of a robot's three files, by its name or by its header.
bool isMrclamFile(const QString& path, const TextFile& top);

/// Finds the other files beside that one. Barcodes are mapped, and other robots left out. Throws InputError.
Recording readMrclam(const QString& path);

/// Rows of time, x, y and heading.
Trajectory readMrclamTruth(const TextFile& file);

} // namespace rhoscope
