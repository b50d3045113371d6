#include "calibration_parts.h"

#include <Eigen/LU>
#include <QFileInfo>

#include <algorithm>

namespace rhoscope {

namespace {

struct MountingKey {
    const char* name;
    bool isInverse; ///< it takes the body to the camera
    bool isOnInertialSensor;
};

constexpr std::array<MountingKey, 8> mountingKeys{{{"T_BS", false, false},             // EuRoC
                                                   {"T_cam_imu", true, true},          // Kalibr
                                                   {"T_imu_cam", false, true},         // OpenVINS
                                                   {"Tbc", false, true},               // ORB-SLAM 3, at first
                                                   {"IMU.T_b_c1", false, true},        // ORB-SLAM 3
                                                   {"body_T_cam0", false, true},       // VINS-Fusion
                                                   {"extrinsicRotation", false, true}, // VINS-Mono
                                                   {"T_SC", false, true}}};            // OKVIS

/// Each in the order of api::InertialNoise.
constexpr std::array<std::array<const char*, 4>, 3> noiseKeys{
    {{"accelerometer_noise_density", "gyroscope_noise_density", "accelerometer_random_walk", "gyroscope_random_walk"},
     {"IMU.NoiseAcc", "IMU.NoiseGyro", "IMU.AccWalk", "IMU.GyroWalk"},
     {"acc_n", "gyr_n", "acc_w", "gyr_w"}}};

auto noiseKeysOf(const CalibrationKeys& keys)
{
    return std::ranges::find_if(noiseKeys, [&](const auto& names) { return keys.has(names[0]) || keys.has(names[1]); });
}

models::Pose3 transformUnder(const CalibrationKeys& keys, const QString& key)
{
    Eigen::Matrix3d R;
    Eigen::Vector3d position;
    if (key == "extrinsicRotation") {
        R = Eigen::Matrix3d(keys.numbers(key, 9, 9).data()).transpose();
        position = Eigen::Vector3d(keys.numbers("extrinsicTranslation", 3, 3).data());
    } else {
        const std::vector<double> T = keys.numbers(key, 12, 16);
        if (T.size() != 12 && std::vector(T.begin() + 12, T.end()) != std::vector<double>{0, 0, 0, 1})
            throw keys.error(key, "must be a 4 by 4 matrix by rows, of which the last is 0 0 0 1");
        const Eigen::Matrix<double, 3, 4, Eigen::RowMajor> rows(T.data());
        R = rows.leftCols<3>();
        position = rows.col(3);
    }
    if (!(R.transpose() * R).isIdentity(1e-3) || R.determinant() < 0)
        throw keys.error(key, "does not hold a rotation");
    return {position, models::rotationOfQuaternion(models::quaternionOf(R))};
}

/// Whether the key holds a square matrix other than `diagonal` times the identity.
bool departsFrom(const CalibrationKeys& keys, const QString& key, std::size_t side, double diagonal)
{
    if (!keys.has(key))
        return false;
    const std::vector<double> values = keys.numbers(key, side * side, side * side);
    for (std::size_t i = 0; i < values.size(); ++i)
        if (std::abs(values[i] - (i % (side + 1) == 0 ? diagonal : 0)) > 1e-9)
            return true;
    return false;
}

} // namespace

bool statesMounting(const CalibrationKeys& keys)
{
    return std::ranges::any_of(mountingKeys, [&](const MountingKey& key) { return keys.has(key.name); });
}

void readMounting(const CalibrationKeys& keys, Calibration& result)
{
    if (const QString key = keys.firstOf({"timeshift_cam_imu", "td"}); !key.isEmpty())
        result.timeShift = keys.number(key);
    const QString name = QFileInfo(keys.path()).fileName();
    const double estimate = keys.number("estimate_extrinsic", 0);
    if (estimate == 2) {
        result.notes << name + " says that the mounting is unknown (estimate_extrinsic: 2).";
        return;
    }
    QString taken;
    for (const MountingKey& key : mountingKeys) {
        if (!keys.has(key.name))
            continue;
        const models::Pose3 stated = transformUnder(keys, key.name);
        const models::Pose3 pose = key.isInverse ? stated.inverse() : stated;
        if (!key.isOnInertialSensor && statesInertialNoise(keys) && !statesLens(keys)) {
            result.inertialMounting = pose; // the sensor of this sensor.yaml is the inertial one
        } else if (!result.mounting) {
            result.mounting = pose;
            result.isOnInertialSensor = key.isOnInertialSensor;
            taken = key.name;
        } else if ((pose.rotation - result.mounting->rotation).norm() +
                       (pose.position - result.mounting->position).norm() >
                   1e-3) {
            throw keys.error(key.name, "and " + taken + " state different mountings; keep one");
        }
    }
    if (estimate == 1 && result.mounting)
        result.notes << name + " calls its mounting a first guess (estimate_extrinsic: 1); it is taken as exact.";
}

bool statesInertialNoise(const CalibrationKeys& keys)
{
    return noiseKeysOf(keys) != noiseKeys.end();
}

void readInertialNoise(const CalibrationKeys& keys, Calibration& result)
{
    if (!statesInertialNoise(keys))
        return;
    const std::array<const char*, 4>& names = *noiseKeysOf(keys);
    result.noise = {keys.positive(names[0]), keys.positive(names[1]), keys.positive(names[2]), keys.positive(names[3])};
    result.isNoisePerSample = &names == &noiseKeys.back(); // as VINS integrates them

    QStringList leftOut;
    for (const QString key :
         {"Tw", "Ta", "R_IMUtoGYRO", "R_IMUtoACC", "accelerometers.M", "gyroscopes.M", "gyroscopes.C_gyro_i"})
        if (departsFrom(keys, key, 3, 1))
            leftOut << key;
    for (const QString key : {"Tg", "gyroscopes.A"})
        if (departsFrom(keys, key, 3, 0))
            leftOut << key;
    if (departsFrom(keys, "T_i_b", 4, 1))
        leftOut << "T_i_b";
    if (keys.number("time_offset", 0) != 0)
        leftOut << "time_offset";
    if (!leftOut.isEmpty())
        result.notes << "Left out " + listOf(leftOut, "and") + " of " + QFileInfo(keys.path()).fileName() + '.';
}

} // namespace rhoscope
