#include "rhoscope/scene/simulator.h"

#include "camera_simulator.h"
#include "rhoscope/core/error.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/models/vehicle.h"
#include "rhoscope/scene/path.h"
#include "rhoscope/scene/visibility.h"

namespace rhoscope {
namespace {

models::VehicleMotion drive(const VehicleSettings& vehicle, const Simulator::Controls& controls)
{
    if (vehicle.model == VehicleModel::Bicycle)
        return models::driveBicycle(controls.speed, controls.turning, vehicle.wheelbase, vehicle.dt);
    return models::driveUnicycle(controls.speed, controls.turning, vehicle.dt);
}

/// One at the start, and one for each whole stride along the path.
std::size_t stepsAlong(const Path& path, double stride)
{
    if (path.length() == 0)
        throw InputError("the scene has no path; it needs at least two waypoints, in different places");

    // A path of exactly so many strides must not lose its last one to rounding.
    const double strides = std::floor(path.length() / stride + 1e-9);
    if (strides < 1)
        throw InputError(QString("the path is %1 long, which is less than one step of %2; lengthen it, or lower "
                                 "vehicle.speed or vehicle.dt")
                             .arg(withUnit(path.length(), "m"), withUnit(stride, "m")));
    if (strides >= static_cast<double>(limits::steps))
        throw InputError(QString("the path is %1 long and would take %2 steps of %3, but the limit is %4; shorten it, "
                                 "or raise vehicle.speed or vehicle.dt")
                             .arg(withUnit(path.length(), "m"), roundedText(strides + 1, 7), withUnit(stride, "m"),
                                  countOf(limits::steps, "step")));

    return static_cast<std::size_t>(strides) + 1;
}

std::vector<Eigen::Vector2d> markPath(const Scene& scene, double stride)
{
    const Path path(scene.route());
    std::vector<Eigen::Vector2d> marks(stepsAlong(path, stride));
    for (std::size_t i = 0; i < marks.size(); ++i)
        marks[i] = path.at(static_cast<double>(i) * stride);
    return marks;
}

Simulator::Controls steer(const VehicleSettings& vehicle, const Pose2& pose, std::span<const Eigen::Vector2d> ahead)
{
    const auto turnTowards = [&](const Eigen::Vector2d& from, const Eigen::Vector2d& to) {
        return models::wrapAngle(models::angleOf(to - from) - pose.heading);
    };
    if (vehicle.model == VehicleModel::Bicycle)
        return {vehicle.speed, turnTowards(pose.position, ahead[0])};
    // The unicycle turns after it has moved, so it turns to face the mark after this one.
    return {vehicle.speed, ahead.size() > 1 ? turnTowards(pose.ahead(vehicle.stride()), ahead[1]) / vehicle.dt : 0};
}

} // namespace

Simulator::Simulator(const Scene& scene, const SceneSettings& settings, const Progress& progress)
    : vehicle_(settings.vehicle), bearingSigma_(settings.sensor.sigma), camera_(settings.camera)
{
    for (const Beacon& beacon : scene.beacons)
        noiseNames_ << "beacon/" + beacon.noiseName();
    if (camera_) {
        clean_ = filmScene(scene, settings, stepsAlong(Path(scene.route(), Path::Heights::Kept), vehicle_.stride()),
                           progress);
        return;
    }

    const SensorSettings& sensor = settings.sensor;
    const std::vector<Eigen::Vector2d> marks = markPath(scene, vehicle_.stride());
    Pose2 pose{marks[0], models::angleOf(marks[1] - marks[0])};

    clean_.start = pose;
    clean_.sensorOffset = sensor.offset;
    clean_.truth = {.hasHeadings = true, .sharesFrame = true};
    for (const Beacon& beacon : scene.beacons) {
        clean_.landmarkNames << beacon.name;
        clean_.truth.points.emplace_back(Eigen::Vector3d(beacon.position.x(), beacon.position.y(), 0));
    }

    Visibility visibility(scene, sensor);
    for (std::size_t step = 0; step < marks.size(); ++step) {
        progress.report(step, marks.size());
        controls_.push_back(step == 0 ? Controls() : steer(vehicle_, pose, std::span(marks).subspan(step)));
        const Pose2 motion = drive(vehicle_, controls_.back()).motion;
        pose = models::compose(pose, motion).pose;
        clean_.addStep(static_cast<double>(step) * vehicle_.dt, makeOdometry(motion, Eigen::Matrix3d::Zero()));
        clean_.truth.bodies.emplace_back(lifted(pose));
        if (step % sensor.every != 0)
            continue;

        for (const std::size_t index : visibility.beaconsSeenFrom(pose)) {
            const double direction = models::angleOf(scene.beacons[index].position - pose.ahead(sensor.offset));
            clean_.addSighting({static_cast<LandmarkId>(index), models::wrapAngle(direction - pose.heading),
                                sensor.sigma * sensor.sigma});
        }
        if (clean_.sightings().size() > limits::sightings)
            throw InputError(QString("the run would pass the limit of %1; raise sensor.every, or lower sensor.range")
                                 .arg(countOf(limits::sightings, "sighting")));
    }
}

std::vector<Simulator::Controls> Simulator::measuredControls(const Seed& seed) const
{
    const NoiseSource speedNoise(seed, "vehicle/speed");
    const NoiseSource turningNoise(seed, "vehicle/turning");
    std::vector<Controls> measured = controls_;
    for (std::size_t step = 0; step < measured.size(); ++step) {
        measured[step].speed += vehicle_.speedSigma * speedNoise.at(step);
        measured[step].turning += vehicle_.turningSigma * turningNoise.at(step);
    }
    return measured;
}

Recording Simulator::recording(const Seed& seed) const
{
    const Log noisy = log(seed);
    const std::vector<Controls> controls = measuredControls(seed);
    Drive rows{.steers = vehicle_.model == VehicleModel::Bicycle, .landmarkNames = noisy.landmarkNames};
    Trajectory truth;
    for (std::size_t step = 0; step < noisy.size(); ++step) {
        // A row holds from its time on, so it has the controls that lead to the next step.
        const Controls next = step + 1 < noisy.size() ? controls[step + 1] : Controls();
        rows.controls.push_back({noisy.time(step), next.speed, next.turning});
        truth.samples.push_back({noisy.time(step), *noisy.truth.pose(step)});
        for (const api::Bearing& bearing : noisy.step(step).bearings)
            rows.sightings.push_back({noisy.time(step), bearing.landmark, bearing.angle});
    }
    for (LandmarkId id = 0; id < noisy.landmarkNames.size(); ++id)
        truth.landmarks[noisy.name(id)] = *noisy.truth.landmark(id);

    const double root = std::sqrt(vehicle_.dt);
    Assignments settings{
        {"sensor.sigma-deg", exactText(models::toDegrees(bearingSigma_))},
        {"sensor.offset", exactText(noisy.sensorOffset)},
        {"odometry.speed-sigma", exactText(vehicle_.speedSigma * root)},
        {rows.steers ? "odometry.steer-sigma" : "odometry.turn-sigma", exactText(vehicle_.turningSigma * root)},
        {"odometry.slip-sigma", "0"},
        {"odometry.path", "straight"}};
    if (rows.steers)
        settings["vehicle.wheelbase"] = exactText(vehicle_.wheelbase);
    return {.content = std::move(rows), .truth = std::move(truth), .defaults = settings};
}

Log Simulator::log(const Seed& seed) const
{
    const std::vector<Controls> controls = measuredControls(seed);
    std::vector<NoiseSource> bearingNoise;
    for (const QString& name : noiseNames_)
        bearingNoise.emplace_back(seed, name);
    if (camera_)
        return withCameraNoise(clean_, *camera_, bearingNoise, seed);

    Log log;
    log.start = clean_.start;
    log.sensorOffset = clean_.sensorOffset;
    log.landmarkNames = clean_.landmarkNames;
    log.truth = clean_.truth;
    for (std::size_t step = 0; step < clean_.size(); ++step) {
        const models::VehicleMotion measured = drive(vehicle_, controls[step]);
        log.addStep(clean_.time(step),
                    makeOdometry(measured.motion, measured.covariance(vehicle_.speedSigma, vehicle_.turningSigma)));
        for (api::Bearing bearing : clean_.step(step).bearings) {
            const double noise = std::sqrt(bearing.variance) * bearingNoise[bearing.landmark].at(step);
            bearing.angle = models::wrapAngle(bearing.angle + noise);
            log.addSighting(bearing);
        }
    }
    return log;
}

} // namespace rhoscope
