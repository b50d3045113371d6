#pragma once

#include "rhoscope/cli/request.h"
#include "rhoscope/run/input.h"

namespace rhoscope::cli {

/// Throws InputError.
Assignments parseSettings(const InputOptions& options);

/// The input with its truth and settings. Says on standard error what was left out. Throws InputError.
Input openInput(const InputOptions& options);

Seed seedOf(const InputOptions& options);

/// Throws InputError if writing `output` would replace a file that is being read.
void refuseOverwritingInput(const QString& output, const InputOptions& options);

/// To standard output.
void printResult(const QString& text);

/// A line to standard error.
void printMessage(const QString& text);

} // namespace rhoscope::cli
