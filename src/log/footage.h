#pragma once

#include "rhoscope/core/parameter.h"
#include "trajectory.h"

namespace rhoscope {

/// What a camera recorded: frames that are still to be tracked, or the tracks themselves.
struct Footage {

    /// The pixels have no variance yet.
    struct Tracks {
        QStringList names;
        std::vector<std::vector<api::Pixel>> byFrame;
    };

    CameraRig rig;
    QString calibrationFile;
    std::vector<double> times;
    QStringList frames; ///< their paths; none for a table of tracks

    Tracks tracks;
    std::vector<api::InertialSample> inertial;

    Log toLog(const Tracks& given, double pixelSigma) const;
};

/// Throws InputError, naming `source`, unless some track is seen twice.
void requireSightings(const Footage::Tracks& tracks, const QString& source);

ParameterSpec pixelSigmaSpec();

} // namespace rhoscope
