#pragma once

#include "rhoscope/scene/scene.h"
#include "rhoscope/text/text_file.h"

#include <QStringList>

namespace rhoscope {

/// Reads a table with the columns kind, name, x and y, and adds to `notes` what it left out. Throws InputError.
Scene readSceneTable(const TextFile& file, QStringList& notes);

} // namespace rhoscope
