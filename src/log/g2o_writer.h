#pragma once

#include "rhoscope/log/log.h"

#include <QByteArray>

namespace rhoscope {

/// The log as a g2o graph. Pose k has the id k, and the landmarks follow, with their names in comments. The vertices
/// are the truth if the log has it in its own frame, and otherwise a first guess.
QByteArray toG2o(const Log& log);

} // namespace rhoscope
