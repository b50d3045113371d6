#pragma once

#include "request.h"
#include "rhoscope/study/study.h"

namespace rhoscope::cli {

/// The plan of a .rstudy file or of a new study, with the options laid over it. Throws InputError.
StudyPlan planOf(const InputOptions& input, const StudyOptions& options);

/// With its progress on standard error. Ctrl+C stops it, and keeps what is done. Throws InputError.
Study runWithProgress(const StudyPlan& plan, const PluginHost& plugins, std::size_t jobs);

} // namespace rhoscope::cli
