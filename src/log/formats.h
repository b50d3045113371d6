#pragma once

#include "recording.h"
#include "rhoscope/core/error.h"

namespace rhoscope {

/// A folder holds several logs, and the user has to say which.
class SeveralLogs : public InputError {
public:
    SeveralLogs(const QString& folder, QStringList choices);
    SeveralLogs(const InputError& error, QStringList choices) : InputError(error), paths(std::move(choices)) {}

    QStringList paths;
};

/// A file or a folder of any kind of log. Empty for a file that is none, and so may be a scene. Throws InputError.
std::optional<Recording> readRecording(const QString& path, const QString& calibration = {});

/// Any of truth_files.h, the ground truth of MRCLAM, or a graph whose vertices are the truth. Throws InputError.
Trajectory readTruth(const QString& path);

} // namespace rhoscope
