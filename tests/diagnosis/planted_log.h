#pragma once

#include "rhoscope/core/number.h"
#include "rhoscope/document/run_setup.h"
#include "rhoscope/findings/finding.h"
#include "rhoscope/log/noisy_motion.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/scene/hard_scene.h"
#include "rhoscope/scene/simulator.h"

#include <random>

// Planar logs with one known fault, to score the diagnosis by.
namespace rhoscope::test {

enum class PlantedFault {
    Clockwise,
    OtherZero,
    Milliseconds,
    TurnDegrees,
    BearingDegrees,
    WildOdometry,
    WildSighting,
    Placeholder,
    Wheelbase,
    TinyScene,
    SwappedIds,
    SharedId,
    Delay,
    Angle,
    Offset,
    TurnScale,
    BearingNoise,
    OdometryNoise,
    WrongShare,
    None
};

class PlantedLog {
public:
    /// An odd number is the hard scene of that number, and an even one a slow robot that wanders in arcs.
    PlantedLog(std::uint64_t number, PlantedFault fault) : random_(number)
    {
        const bool steers = fault == PlantedFault::Wheelbase || (fault != PlantedFault::TurnDegrees && number % 4 == 1);
        if (number % 2 == 0 && !steers) {
            wander();
        } else {
            HardScene hard = hardScene(static_cast<std::int64_t>(number));
            hard.settings["vehicle.model"] = steers ? "bicycle" : "unicycle";
            recording = Simulator(hard.scene, SceneSettings::from(hard.settings)).recording({number});
        }
        plantMistake(fault);
        plantMisstatement(fault);
    }

    RunSetup setup() const
    {
        return {{.recorded = std::make_shared<const Recording>(recording)}, FilterSpec::parse("robust")};
    }

    Recording recording;
    FindingKind cause{}; ///< that a diagnosis should name first

private:
    double between(double low, double high)
    {
        return low + (high - low) * static_cast<double>(random_() >> 11U) * 0x1p-53;
    }
    double gaussian()
    {
        const double radius = std::sqrt(-2 * std::log(between(1e-300, 1)));
        return radius * std::cos(between(0, 2 * models::pi));
    }
    /// With either sign.
    double sized(double low, double high)
    {
        const double size = between(low, high);
        return between(0, 1) < 0.5 ? size : -size;
    }
    Drive& drive() { return std::get<Drive>(recording.content); }
    void restate(const QString& key, double factor)
    {
        recording.defaults[key] = exactText(recording.defaults[key].toDouble() * factor);
    }

    void wander()
    {
        const double dt = std::array{0.1, 0.2, 0.5}[random_() % 3];
        const double speed = between(0.3, 1.2);
        const double sigma = between(0.3, 1.5);
        const double speedSigma = speed * between(0.01, 0.04);
        const double turnSigma = between(0.004, 0.03);
        const double period = between(8, 25);
        const double bias = sized(0, 0.15);
        const auto count = static_cast<int>(between(25, 70) / dt);
        Drive rows;
        std::vector<Pose2> poses{{}};
        for (int row = 0; row < count; ++row) {
            const double turn = bias + 0.3 * std::sin(2 * models::pi * row * dt / period);
            const double readSpeed = speed + speedSigma * gaussian() / std::sqrt(dt);
            rows.controls.push_back({row * dt, readSpeed, turn + turnSigma * gaussian() / std::sqrt(dt)});
            poses.push_back(
                models::compose(poses.back(), driveArc({speed, 0, turn}, Eigen::Matrix3d::Zero(), dt).pose).pose);
        }
        std::vector<Eigen::Vector2d> points;
        for (std::size_t left = 6 + random_() % 9; left > 0; --left) {
            const Eigen::Vector2d near = poses[random_() % poses.size()].position;
            const double distance = between(2, 10);
            points.emplace_back(near + distance * models::unitVector(between(0, 2 * models::pi)));
            rows.landmarkNames << QString::number(points.size());
        }
        for (int row = 0; row < count; ++row) {
            for (LandmarkId id = 0; id < points.size(); ++id) {
                const Eigen::Vector2d seen = points[id] - poses[row].position;
                const double bearing =
                    models::angleOf(seen) - poses[row].heading + models::toRadians(sigma) * gaussian();
                if (seen.norm() > 0.5 && seen.norm() < 15)
                    rows.sightings.push_back({row * dt, id, models::wrapAngle(bearing)});
            }
        }
        recording = {.content = std::move(rows),
                     .defaults = {{"sensor.sigma-deg", exactText(sigma)},
                                  {"odometry.speed-sigma", exactText(speedSigma)},
                                  {"odometry.turn-sigma", exactText(turnSigma)},
                                  {"odometry.slip-sigma", "0"}}};
    }

    void changeBearings(const std::function<double(double)>& change)
    {
        for (Drive::TimedBearing& sighting : drive().sightings)
            sighting.bearing = change(sighting.bearing);
    }

    /// From the middle of the sightings of the most sighted landmark on, it has the id of the next most sighted.
    void confuseIds(bool isSwap)
    {
        std::vector<std::vector<double>> times(drive().landmarkNames.size());
        for (const Drive::TimedBearing& sighting : drive().sightings)
            times[sighting.landmark].push_back(sighting.time);
        const auto takeLongest = [&] {
            const auto longest = std::ranges::max_element(times, {}, &std::vector<double>::size);
            const double middle = (*longest)[longest->size() / 2];
            longest->clear();
            return std::pair(static_cast<LandmarkId>(longest - times.begin()), middle);
        };
        const auto [one, from] = takeLongest();
        const LandmarkId other = takeLongest().first;
        for (Drive::TimedBearing& sighting : drive().sightings)
            if (const LandmarkId id = sighting.landmark; sighting.time >= from || !isSwap)
                sighting.landmark = id == one ? other : id == other && isSwap ? one : id;
    }

    void plantMistake(PlantedFault fault)
    {
        using enum PlantedFault;
        std::vector<Drive::Control>& rows = drive().controls;
        std::vector<Drive::TimedBearing>& sightings = drive().sightings;
        const auto anyOf = [this](auto& all) -> auto&
        {
            return all[std::lround(between(0.2, 0.8) * all.size())];
        };
        if (fault == Clockwise) {
            cause = FindingKind::Clockwise;
            changeBearings([](double bearing) { return -bearing; });
        } else if (fault == OtherZero || fault == Angle) {
            cause = FindingKind::Yaw;
            const double yaw =
                fault == Angle ? sized(0.05, 0.25) : models::pi / 2 * static_cast<double>(1 + random_() % 3);
            changeBearings([yaw](double bearing) { return models::wrapAngle(bearing - yaw); });
        } else if (fault == Milliseconds || fault == Delay) {
            cause = fault == Delay ? FindingKind::Delay : FindingKind::TimeUnit;
            const double scale = fault == Delay ? 1 : 1000;
            const double delay = fault == Delay ? between(0.1, 0.6) : 0;
            std::ranges::for_each(rows, [=](auto& row) { row.time *= scale; });
            std::ranges::for_each(sightings, [=](auto& sighting) { sighting.time = sighting.time * scale + delay; });
        } else if (fault == TurnDegrees || fault == TurnScale) {
            cause = fault == TurnScale ? FindingKind::TurnScale : FindingKind::AngleUnit;
            const double scale = fault == TurnScale ? 1 + sized(0.08, 0.25) : models::toDegrees(1);
            std::ranges::for_each(rows, [=](auto& row) { row.turning *= scale; });
        } else if (fault == BearingDegrees) {
            cause = FindingKind::AngleUnit;
            changeBearings(models::toDegrees);
        } else if (fault == WildOdometry) {
            cause = FindingKind::WildRow;
            Drive::Control& row = anyOf(rows);
            if (drive().steers || between(0, 1) < 0.5)
                row.speed *= between(20, 100);
            else
                row.turning += sized(0.5, 2) / (rows[1].time - rows[0].time);
        } else if (fault == WildSighting) {
            cause = FindingKind::WildRow;
            anyOf(sightings).bearing += 1.5;
        } else if (fault == WrongShare) {
            cause = FindingKind::Outliers;
            const double share = between(0.04, 0.2);
            changeBearings([&](double bearing) { return between(0, 1) < share ? between(-1, 1) : bearing; });
        } else if (fault == SwappedIds || fault == SharedId) {
            cause = FindingKind::WrongIds;
            confuseIds(fault == SwappedIds);
        }
    }

    void plantMisstatement(PlantedFault fault)
    {
        using enum PlantedFault;
        const QString turnKey = drive().steers ? "odometry.steer-sigma" : "odometry.turn-sigma";
        const double speed = drive().controls.front().speed;
        if (fault == Placeholder) {
            cause = FindingKind::Placeholder;
            recording.defaults[turnKey] = recording.defaults["odometry.speed-sigma"] = "1";
        } else if (fault == Wheelbase) {
            cause = FindingKind::Wheelbase;
            restate("vehicle.wheelbase", std::exp(sized(0.3, 1.5)));
        } else if (fault == TinyScene) {
            cause = FindingKind::DepthPrior;
            const double scale = speed > 5 ? 0.006 : 0.04;
            std::ranges::for_each(drive().controls, [=](auto& row) { row.speed *= scale; });
            restate("odometry.speed-sigma", scale);
            if (drive().steers)
                restate("vehicle.wheelbase", scale);
        } else if (fault == Offset) {
            cause = FindingKind::Offset;
            recording.defaults["sensor.offset"] = exactText(speed > 5 ? sized(1, 3) : sized(0.2, 0.6));
        } else if (fault == BearingNoise || fault == OdometryNoise) {
            cause = fault == BearingNoise ? FindingKind::SensorNoise : FindingKind::OdometryNoise;
            restate(fault == BearingNoise ? "sensor.sigma-deg" : turnKey, std::exp(sized(0.9, 1.8)));
        }
    }

    std::mt19937_64 random_;
};

} // namespace rhoscope::test
