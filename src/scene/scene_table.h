#pragma once

#include "rhoscope/core/parameter.h"
#include "rhoscope/scene/scene.h"
#include "rhoscope/text/text_file.h"

#include <QStringList>

namespace rhoscope {

/// Whether it is meant for one, however damaged: it names a kind of object, or has a column for them.
bool looksLikeSceneTable(const TextFile& top);

/// Reads a table with the columns kind, name, x, y and perhaps z, and adds to `notes` what it left out. Throws
/// InputError.
Scene readSceneTable(const TextFile& file, QStringList& notes);

/// A loop is written lap by lap, and read back as a loop.
QByteArray toSceneTable(const Scene& scene);

/// A sentence on what would make a run of the table differ from a run of the scene. Empty if nothing would.
QString lostInTable(const Scene& scene, const Assignments& settings);

} // namespace rhoscope
