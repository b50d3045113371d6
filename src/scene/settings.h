#pragma once

#include "rhoscope/core/parameter.h"

namespace rhoscope {

/// In metres, seconds and radians.
struct VehicleSettings {
    enum class Model { Bicycle, Unicycle };

    Model model;
    double speed;
    double wheelbase;
    double dt;
    double speedSigma;
    double turningSigma; ///< of the bicycle's steering angle, or of the unicycle's turn rate

    double stride() const { return speed * dt; }
};

struct SensorSettings {
    double range;
    double sweep; ///< in all
    double sigma;
    std::size_t every; ///< steps
    double offset;     ///< ahead of the pose
};

struct SceneSettings {
    VehicleSettings vehicle;
    SensorSettings sensor;

    static const std::vector<ParameterSpec>& specs();

    /// Throws InputError.
    static SceneSettings from(const Assignments& assignments);
};

} // namespace rhoscope
