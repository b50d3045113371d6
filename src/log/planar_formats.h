#pragma once

#include "recording.h"

namespace rhoscope {

/// Empty for a file that is no planar log. `top` is its start. Throws InputError.
std::optional<Recording> readPlanarLog(const QString& path, const TextFile& top);

/// What a user who opens the folder could mean: its planar logs or, if it has none, those of the folders in it, or its
/// scene tables if there are several. A graph that is named as the truth of another does not count.
QStringList planarLogsIn(const QString& folder);

/// One of those, with the true graph beside it if there is one. Throws InputError.
Recording readLogOfFolder(const QString& path);

} // namespace rhoscope
