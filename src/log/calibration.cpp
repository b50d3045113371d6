#include "calibration.h"

#include "calibration_parts.h"
#include "rhoscope/core/number.h"

#include <QDir>
#include <QRegularExpression>

namespace rhoscope {

namespace {

/// Keys that nothing has read, though they look as if they bear on the camera's geometry or its clock.
void noteUnreadKeys(const CalibrationKeys& keys, Calibration& result)
{
    constexpr auto anyCase = QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression others("^(cam[1-9]|imu[1-9]|camera2|right|stereo)\\.|cam1$|^(tlr|tr|tr_.*|[pm]\\d?|"
                                           "left\\.p|projection_matrix|extrinsic_parameters|[a-z]_(rect_)?0\\d)$|"
                                           "\\.(rows|cols|dt)$",
                                           anyCase);
    static const QRegularExpression lens("^(cam0\\.)?dist|time_?(shift|offset|delay)", anyCase);
    static const QRegularExpression placing("extrinsic|mount|rotation|translation|quaternion|(^|\\.)[trqp]_", anyCase);
    QStringList names;
    for (const auto& [key, count] : keys.unread())
        if (!key.contains(others) && (key.contains(lens) || count == 12 || count == 16 ||
                                      (key.contains(placing) && (count > 2 || key.contains('.')))))
            names << key;
    if (keys.number("rolling_shutter", 0) != 0)
        names << "rolling_shutter";
    if (!names.isEmpty())
        result.notes << "Left out " + listOf(names.mid(0, 8), "and") + " of " + QFileInfo(keys.path()).fileName() + '.';
}

/// VINS-Fusion and OpenVINS keep the lens in a file that their settings name.
QString lensFileKey(const CalibrationKeys& keys)
{
    return keys.firstOf({"cam0_calib", "relative_config_imucam"});
}

void readKeys(const CalibrationKeys& keys, const CameraHint& hint, Calibration& result)
{
    readLens(keys, hint, result);
    readMounting(keys, result);
    readInertialNoise(keys, result);
    if (const QString key = keys.firstOf({"rate_hz", "Camera.fps"}); !key.isEmpty())
        result.rate = keys.positive(key);
    noteUnreadKeys(keys, result);
}

} // namespace

Calibration readCalibration(const QString& path, const CameraHint& hint)
{
    const CalibrationKeys keys(path);
    Calibration result{.file = path};
    readKeys(keys, hint, result);
    if (const QString key = lensFileKey(keys); !key.isEmpty() && !result.lens)
        readKeys(CalibrationKeys(QFileInfo(path).dir().filePath(keys.text(key))), hint, result);
    if (!result.lens && !result.mounting && !result.noise)
        throw InputError({path}, "this holds no calibration that is known: it has no intrinsics, camera_matrix, "
                                 "Camera.fx, projection_parameters or P0, and is not a line of fu fv cu cv");
    return result;
}

CalibrationKind calibrationKindOf(const QString& path)
{
    try {
        const CalibrationKeys keys(path);
        // Any text at all is one long value in YAML, so bare numbers have to prove themselves.
        if (keys.has(CalibrationKeys::bareNumbers) &&
            (!QFileInfo(path).fileName().contains(QRegularExpression("(?i)cal|cam|intrinsic")) ||
             !readCalibration(path).lens))
            return CalibrationKind::None;
        if (statesLens(keys) || !lensFileKey(keys).isEmpty())
            return CalibrationKind::Lens;
        if (statesInertialNoise(keys))
            return CalibrationKind::Inertial;
        return statesMounting(keys) ? CalibrationKind::Mounting : CalibrationKind::None;
    } catch (const InputError&) {
        return CalibrationKind::None;
    }
}

QByteArray toYaml(const CameraRig& rig)
{
    constexpr std::array<std::size_t, 5> coefficientCounts{0, 5, 1, 2, 4}; // by model
    const auto list = [](const std::vector<double>& values) {
        QStringList texts;
        std::ranges::transform(values, std::back_inserter(texts), exactText);
        return '[' + texts.join(", ") + "]\n";
    };
    const models::Lens& lens = rig.lens;
    const auto model = static_cast<std::size_t>(lens.model);
    Eigen::Matrix<double, 4, 4, Eigen::RowMajor> T = Eigen::Matrix4d::Identity();
    T.topRows<3>() << rig.mounting.rotation, rig.mounting.position;
    return (QString("resolution: [%1, %2]\ncamera_model: pinhole\n").arg(lens.size.x()).arg(lens.size.y()) +
            "intrinsics: " + list({lens.focalLength.x(), lens.focalLength.y(), lens.centre.x(), lens.centre.y()}) +
            "distortion_model: " + fromUtf8(models::Lens::modelNames[model]) + "\ndistortion_coefficients: " +
            list({lens.coefficients.begin(), lens.coefficients.begin() + coefficientCounts[model]}) +
            "T_BS:\n  cols: 4\n  rows: 4\n  data: " + list({T.data(), T.data() + T.size()}))
        .toUtf8();
}

} // namespace rhoscope
