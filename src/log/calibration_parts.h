#pragma once

#include "calibration.h"
#include "calibration_keys.h"

// The parts of readCalibration(). Each fills in what the file states, and throws InputError.
namespace rhoscope {

bool statesLens(const CalibrationKeys& keys);
void readLens(const CalibrationKeys& keys, const CameraHint& hint, Calibration& result);

bool statesMounting(const CalibrationKeys& keys);
void readMounting(const CalibrationKeys& keys, Calibration& result);

bool statesInertialNoise(const CalibrationKeys& keys);
void readInertialNoise(const CalibrationKeys& keys, Calibration& result);

} // namespace rhoscope
