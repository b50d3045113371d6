#include "drive.h"

#include "rhoscope/models/angle.h"
#include "rhoscope/models/vehicle.h"

namespace rhoscope {

std::vector<ParameterSpec> Drive::settingSpecs() const
{
    using enum ParameterSpec::Type;
    // clang-format off
    std::vector<ParameterSpec> specs{
        {"odometry.speed-sigma", "Speed noise", Number, 0.02, 0, 100, "m/√s", {}, {}, "The error of the distance driven in one second."},
        {"odometry.turn-sigma", "Turn noise", Number, 0.03, 0, 100, "rad/√s", {}, {}, "The error of the angle turned in one second."},
        {"odometry.slip-sigma", "Slip", Number, 0.005, 0, 100, "m/√s", {}, {},
         "The sideways error in one second. With too little, the map shrinks."}};
    if (steers) {
        specs[1] = {"odometry.steer-sigma", "Steering noise", Number, 0.01, 0, 100, "rad √s", {}, {},
                    "The error of the steering angle, averaged over one second."};
        specs.push_back({"vehicle.wheelbase", "Wheelbase", Number, 2.0, 0.01, 100, "m", {}, {}, "The distance between the axles."});
    }
    // clang-format on
    return specs;
}

Log Drive::integrate(const ParameterValues& settings) const
{
    const double speedSigma = settings.number("odometry.speed-sigma");
    const double turningSigma = settings.number(steers ? "odometry.steer-sigma" : "odometry.turn-sigma");
    const double slipSigma = settings.number("odometry.slip-sigma");
    const double wheelbase = steers ? settings.number("vehicle.wheelbase") : 0;

    Log log;
    log.landmarkNames = landmarkNames;
    double now = std::min(controls.front().time, sightings.front().time);
    log.addStep(now, {});
    auto next = std::ranges::upper_bound(controls, now, {}, &Control::time);
    for (const TimedBearing& sighting : sightings) {
        Pose2 motion;
        Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
        const bool isNew = sighting.time > now;
        while (now < sighting.time) {
            const Control held = next == controls.begin() ? Control{} : *std::prev(next);
            const double until = next == controls.end() ? sighting.time : std::min(next->time, sighting.time);
            const double dt = until - now;
            const models::VehicleMotion piece = steers ? models::driveBicycle(held.speed, held.turning, wheelbase, dt)
                                                       : models::driveUnicycle(held.speed, held.turning, dt);
            Eigen::Matrix3d noise = piece.covariance(speedSigma, turningSigma) / dt;
            noise(1, 1) += slipSigma * slipSigma * dt;
            const auto [moved, J_start, J_piece] = models::compose(motion, piece.motion);
            covariance = J_start * covariance * J_start.transpose() + J_piece * noise * J_piece.transpose();
            motion = moved;
            now = until;
            while (next != controls.end() && next->time <= now)
                ++next;
        }
        if (isNew)
            log.addStep(now, makeOdometry(motion, covariance));
        log.addSighting({sighting.landmark, models::wrapAngle(sighting.bearing), 0});
    }
    return log;
}

} // namespace rhoscope
