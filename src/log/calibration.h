#pragma once

#include "log.h"
#include "rhoscope/core/error.h"

#include <QByteArray>

namespace rhoscope {

/// What a log knows of its camera before it has a calibration.
struct CameraHint {
    std::optional<Eigen::Vector2i> size; ///< of its first frame
    int number = 0;                      ///< among KITTI's four
};

/// What one file states. Each part may be left to another.
struct Calibration {
    QString file;
    std::optional<models::Lens> lens;
    bool isSizeGuessed = false; ///< as twice the centre, for want of a stated one and of a frame
    std::optional<double> rate; ///< frames a second

    std::optional<models::Pose3> mounting; ///< from the camera to the body
    bool isOnInertialSensor = false;       ///< that body is the inertial sensor itself
    double timeShift = 0;                  ///< the inertial sensor's clock less the camera's

    std::optional<api::InertialNoise> noise;
    bool isNoisePerSample = false;  ///< and not per root hertz
    models::Pose3 inertialMounting; ///< from the inertial sensor to the body

    QStringList notes;
};

/// As EuRoC, Kalibr, OpenVINS, ROS, OpenCV, VINS, ORB-SLAM or KITTI write one, or a line of numbers. Throws InputError.
Calibration readCalibration(const QString& path, const CameraHint& hint = {});

enum class CalibrationKind { None, Lens, Inertial, Mounting };

/// By the keys of a file, whatever their values. The first of these that it states.
CalibrationKind calibrationKindOf(const QString& path);

/// In the layout of a EuRoC sensor.yaml.
QByteArray toYaml(const CameraRig& rig);

/// A camera log came with no calibration, and the user has to give one.
class MissingCalibration : public InputError {
public:
    MissingCalibration(const QString& log, const QString& cause)
        : InputError({log}, cause + "; give one with --calibration FILE"), reason(cause)
    {
    }

    QString reason;
};

} // namespace rhoscope
