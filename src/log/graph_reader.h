#pragma once

#include "rhoscope/log/graph.h"
#include "rhoscope/text/text_file.h"

namespace rhoscope {

/// The comment by which our g2o files carry the sensor's offset, for which a bearing edge has no field.
inline constexpr std::string_view sensorOffsetComment = "# sensor.offset=";

/// Whether a line near the top begins with a word of g2o, iSAM, TORO or GTSAM.
bool looksLikeGraph(const TextFile& file);

/// Reads the planar lines of all four. Throws InputError.
Graph readGraph(const TextFile& file);

} // namespace rhoscope
