#pragma once

#include "rhoscope/core/progress.h"
#include "rhoscope/run/filter_factory.h"
#include "rhoscope/run/run.h"

namespace rhoscope {

enum class Keep {
    Results,
    Replay ///< checkpoints and the history of each depth too
};

/// Runs a filter through a log, and past a failure for as long as it can go on. Throws InputError if it cannot start.
Run recordRun(std::shared_ptr<const Log> log, const FilterFactory& factory, Keep keep, const Progress& progress = {});

} // namespace rhoscope
