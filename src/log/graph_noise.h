#pragma once

#include "graph.h"

// The six numbers after a motion mean one thing in g2o, and any of four under the tags that the others share.

namespace rhoscope {

/// In the order of the file.
using NoiseEntries = std::array<double, 6>;

/// From the upper triangle of an information matrix, row by row. Throws InputError.
Eigen::Matrix3d covarianceOfInformation(const NoiseEntries& entries, const Place& place);

/// Of a line of ODOMETRY, EDGE2 or EDGE.
struct UnlabelledNoise {
    std::size_t motion; ///< its index in the graph
    NoiseEntries entries;
};

/// Takes one reading for all the lines, gives their motions the covariances, and notes which it was. Throws
/// InputError.
void readUnlabelledNoise(std::span<const UnlabelledNoise> lines, Graph& graph);

/// Of a graph. Each replaces what the log states for every step, unless it is left on auto.
std::vector<ParameterSpec> stepNoiseSpecs();
Log withStepNoise(const Log& log, const ParameterValues& settings);

/// A note, if the odometry's noise cannot be meant.
QStringList placeholderNotes(const Log& log);

} // namespace rhoscope
