#pragma once

#include "calibration.h"
#include "recording.h"

// What all kinds of camera log share: finding the calibration, and adding the inertial data and the truth.
namespace rhoscope {

/// Where a format keeps the parts of a log. Only the source and the given calibration have to exist.
struct CameraSet {
    QString source;           ///< the file or folder with the frames or tracks
    QString givenCalibration; ///< by the user
    QString ownCalibration;   ///< if the format has a name for it
    QStringList folders;      ///< in which to look for one otherwise, nearest first
    int cameraNumber = 0;
    QString inertial;
    QString inertialCalibration;
    QString truth;
    bool isTruthOfCamera = false;
    std::vector<std::size_t> frameNumbers; ///< if the truth has a row for each number
};

/// Gives the footage its lens. Any frames must be listed already. Throws MissingCalibration or another InputError.
Calibration calibrate(const CameraSet& set, Footage& footage);

/// Faulty inertial data stop only the filters that need them, and a faulty truth none. Throws InputError.
Recording assemble(const CameraSet& set, Calibration camera, Recording recording, Footage footage);

/// The first of them that exists, or an empty path.
QString firstExisting(const QStringList& paths);

} // namespace rhoscope
