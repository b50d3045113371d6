#pragma once

#include "rhoscope/core/error.h"

namespace rhoscope {

/// For a file or a folder that is no scene and no log: what it seems to be, or else what kinds there are.
InputError unknownInput(const QString& path);

} // namespace rhoscope
