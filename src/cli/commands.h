#pragma once

#include "rhoscope/cli/request.h"

// Each needs a QCoreApplication, and throws InputError.
namespace rhoscope::cli {

void execute(const FiltersRequest& request);
void execute(const RunRequest& request);
void execute(const ConvertRequest& request);

} // namespace rhoscope::cli
