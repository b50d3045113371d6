#include "rhoscope/scene/settings.h"

#include "rhoscope/log/recording.h"
#include "rhoscope/models/angle.h"

namespace rhoscope {

const std::vector<ParameterSpec>& SceneSettings::specs()
{
    using enum ParameterSpec::Type;
    const ParameterSpec::Condition bicycle{"vehicle.model", "bicycle"};
    const ParameterSpec::Condition unicycle{"vehicle.model", "unicycle"};
    // clang-format off
    static const std::vector<ParameterSpec> all{
        {"vehicle.model", "Vehicle", Choice, QString("bicycle"), 0, 0, "", {"bicycle", "unicycle"}, {},
         "A steered bicycle (speed and steering angle) or a unicycle (speed and turn rate)."},
        {"vehicle.speed", "Speed", Number, 14.0, 0.001, 1000, "m/s", {}, {},
         "The constant speed along the path."},
        {"vehicle.wheelbase", "Wheelbase", Number, 2.0, 0.01, 100, "m", {}, bicycle,
         "The distance between the bicycle's axles."},
        {"vehicle.dt", "Time step", Number, 0.02, 0.0001, 100, "s", {}, {},
         "The time from one step to the next."},
        {"vehicle.speed-sigma", "Speed noise", Number, 0.5, 0, 100, "m/s", {}, {},
         "The standard deviation of the measured speed, drawn afresh at each step."},
        {"vehicle.steer-sigma-deg", "Steering noise", Number, 1.0, 0, 90, "°", {}, bicycle,
         "The standard deviation of the measured steering angle."},
        {"vehicle.turn-sigma-deg", "Turn noise", Number, 7.0, 0, 360, "°/s", {}, unicycle,
         "The standard deviation of the measured turn rate."},
        {"sensor.range", "Sensor range", Number, 100.0, 0.01, 1e8, "m", {}, {},
         "The distance beyond which nothing is seen."},
        {"sensor.sweep-deg", "Sweep", Number, 120.0, 0.1, 360, "°", {}, {},
         "The whole field of view, centred on the heading."},
        bearingSigmaSpec(1.15),
        {"sensor.every", "Sight every", Integer, 1.0, 1, 1e6, "steps", {}, {},
         "The sensor looks at step 0, and then at this interval."},
        sensorOffsetSpec()};
    // clang-format on
    return all;
}

SceneSettings SceneSettings::from(const Assignments& assignments)
{
    const ParameterValues values(specs(), assignments, "setting");
    const auto radians = [&](const char* key) { return models::toRadians(values.number(key)); };
    const bool bicycle = values.choice("vehicle.model") == "bicycle";
    return {.vehicle = {.model = bicycle ? VehicleSettings::Model::Bicycle : VehicleSettings::Model::Unicycle,
                        .speed = values.number("vehicle.speed"),
                        .wheelbase = values.number("vehicle.wheelbase"),
                        .dt = values.number("vehicle.dt"),
                        .speedSigma = values.number("vehicle.speed-sigma"),
                        .turningSigma = radians(bicycle ? "vehicle.steer-sigma-deg" : "vehicle.turn-sigma-deg")},
            .sensor = {.range = values.number("sensor.range"),
                       .sweep = radians("sensor.sweep-deg"),
                       .sigma = radians("sensor.sigma-deg"),
                       .every = static_cast<std::size_t>(values.number("sensor.every")),
                       .offset = values.number("sensor.offset")}};
}

} // namespace rhoscope
