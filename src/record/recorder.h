#pragma once

#include "rhoscope/core/progress.h"
#include "rhoscope/host/filter_factory.h"
#include "rhoscope/record/run.h"

namespace rhoscope {

enum class Keep {
    UntilFailure, ///< the cause of the first failure; the run ends there, and is not judged
    Results,
    Replay ///< checkpoints and the history of each depth too
};

/// Other parameters from one step on.
struct Branch {
    std::size_t step;
    const FilterFactory& factory;
};

/// Runs a filter through a log, and past a failure for as long as it can go on. Throws InputError if it cannot start.
Run recordRun(std::shared_ptr<const Log> log, const FilterFactory& factory, Keep keep, const Progress& progress = {},
              const Branch* branch = nullptr);

} // namespace rhoscope
