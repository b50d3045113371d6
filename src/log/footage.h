#pragma once

#include "rhoscope/core/parameter.h"
#include "trajectory.h"

namespace rhoscope {

/// What a camera recorded: frames that are still to be tracked, or the tracks themselves.
struct Footage {
    /// A picture of a place in the first frame, which is tracked under its name.
    struct KnownPatch {
        QString name;
        QString path;
    };
    /// The pixels have no variance yet.
    struct Tracks {
        QStringList names;
        std::vector<std::vector<api::Pixel>> byFrame;
    };

    CameraRig rig;
    QString calibrationFile;
    std::vector<double> times;
    QStringList frames; ///< their paths; none for a table of tracks
    std::vector<KnownPatch> knownPatches;
    Tracks tracks;
    std::vector<api::InertialSample> inertial;

    Log toLog(const Tracks& given, double pixelSigma) const;
};

ParameterSpec pixelSigmaSpec();

} // namespace rhoscope
