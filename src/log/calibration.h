#pragma once

#include "log.h"

#include <QByteArray>

namespace rhoscope {

// Files in the layout of a EuRoC sensor.yaml. The readers throw InputError.

struct Calibration {
    models::Lens lens;
    models::Pose3 mounting;     ///< T_BS; without it the body is the camera, with x along its axis
    std::optional<double> rate; ///< frames a second
};

Calibration readCalibration(const QString& path);
QByteArray toYaml(const CameraRig& rig);

struct InertialCalibration {
    /// Without a file, those of a common MEMS sensor.
    api::InertialNoise noise{2e-3, 1.7e-4, 3e-3, 2e-5};
    models::Pose3 mounting;
};

InertialCalibration readInertialCalibration(const QString& path);

} // namespace rhoscope
