#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/text/text_file.h"

#include <QStringList>

#include <vector>

namespace rhoscope {

struct InertialTable {
    std::vector<api::InertialSample> samples; ///< by the camera's clock
    double interval = 0;                      ///< the usual one
    QStringList notes;
};

/// Rows of time, angular rate and specific force, by a clock that is `timeShift` ahead of the camera's. Throws
/// InputError for a long gap, for times that do not cover the frames', and for values that look like other units.
InertialTable readInertialTable(const TextFile& file, std::span<const double> frameTimes, double timeShift);

} // namespace rhoscope
