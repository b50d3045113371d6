#pragma once

#include "rhoscope/host/filter_factory.h"
#include "study.h"

namespace rhoscope {

/// One run for a study. Whatever the plugin does, the result is a tally of one run.
/// Throws InputError if the filter cannot start, and Cancelled.
Tally runTrial(const StudyPlan& plan, const std::shared_ptr<const Log>& log, const FilterFactory& factory,
               std::size_t run, const Progress& progress);

} // namespace rhoscope
