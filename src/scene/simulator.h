#pragma once

#include "rhoscope/core/progress.h"
#include "rhoscope/log/log.h"
#include "rhoscope/log/recording.h"
#include "rhoscope/scene/noise.h"
#include "rhoscope/scene/scene.h"
#include "rhoscope/scene/settings.h"

namespace rhoscope {

/// Drives a scene once with clean controls, and then gives the log of that drive under any seed.
class Simulator {
public:
    struct Controls {
        double speed = 0;
        double turning = 0; ///< a steering angle or a turn rate
    };

    /// Throws InputError if the path is shorter than one step, or the run would pass a limit.
    Simulator(const Scene& scene, const SceneSettings& settings, const Progress& progress = {});

    /// The true poses and beacons, with sightings free of noise.
    const Log& clean() const { return clean_; }

    /// Those that lead to each step. A camera has none.
    const std::vector<Controls>& controls() const { return controls_; }

    Log log(const Seed& seed) const;
    /// The same as a vehicle would have recorded it, with the settings under which it reads back as that log.
    Recording recording(const Seed& seed) const;

private:
    std::vector<Controls> measuredControls(const Seed& seed) const;

    VehicleSettings vehicle_;
    double bearingSigma_;
    std::optional<CameraSettings> camera_;
    Log clean_;
    QStringList noiseNames_;
    std::vector<Controls> controls_;
};

} // namespace rhoscope
