#pragma once

#include "drive.h"
#include "footage.h"
#include "trajectory.h"

#include <variant>

namespace rhoscope {

/// A log as its files state it, before any setting applies.
struct Recording {
    QString kind; ///< "a graph log"
    /// A sighting that came without a variance has zero.
    std::variant<Log, Drive, Footage> content;
    std::vector<std::int64_t> poseIds; ///< of a graph, by step
    std::optional<Trajectory> truth;   ///< if it came with one
    Assignments defaults;              ///< the settings that its files state
    QStringList notes;                 ///< what was left out, or looks wrong

    std::vector<ParameterSpec> settingSpecs() const;
    /// With `otherTruth` in place of its own, unless that is null. Frames need their `tracks`. Throws InputError.
    Log toLog(const Assignments& settings, const Trajectory* otherTruth, const Footage::Tracks* tracks = nullptr) const;

    /// "Read a graph log: 6,969 steps, and 3,640 sightings of 151 landmarks."
    QString summary() const;
};

/// The bearing noise of a log, under the key that a scene has for it.
ParameterSpec bearingSigmaSpec(double defaultDegrees);
ParameterSpec sensorOffsetSpec();

} // namespace rhoscope
