#include "rhoscope/log/log.h"

#include "rhoscope/models/angle.h"

#include <algorithm>

namespace rhoscope {

models::Pose3 lifted(const Pose2& pose)
{
    models::Pose3 result{{pose.position.x(), pose.position.y(), 0}};
    result.rotation.topLeftCorner<2, 2>() = models::rotation(pose.heading);
    return result;
}

Pose2 flattened(const models::Pose3& pose)
{
    return {pose.position.head<2>(), models::angleOf(pose.rotation.col(0).head<2>())};
}

Pose2 CameraRig::fromAbove(const models::Pose3& body) const
{
    return {body.position.head<2>(), models::angleOf((body.rotation * mounting.rotation.col(2)).head<2>())};
}

models::Pose3 bodyOf(const api::Pose& pose)
{
    return {Eigen::Vector3d(pose.position.data()), models::rotationOf(Eigen::Vector3d(pose.rotation.data()))};
}

std::optional<Pose2> Truth::pose(std::size_t step) const
{
    const std::optional<models::Pose3> known = body(step);
    return known ? std::optional(flattened(*known)) : std::nullopt;
}

std::optional<Eigen::Vector2d> Truth::landmark(LandmarkId id) const
{
    const std::optional<Eigen::Vector3d> known = point(id);
    return known ? std::optional<Eigen::Vector2d>(known->head<2>()) : std::nullopt;
}

models::Pose3 Truth::atItsTime(std::size_t step, std::span<const models::Pose3> poses) const
{
    const bool isLater = step < leads.size() && leads[step] > 0 && step + 1 < poses.size();
    return isLater ? poses[step].towards(poses[step + 1], leads[step]) : poses[step];
}

Truth Truth::transformed(const models::Pose3& transform) const
{
    Truth result = *this;
    for (std::optional<models::Pose3>& known : result.bodies)
        if (known)
            known = transform * *known;
    for (std::optional<Eigen::Vector3d>& known : result.points)
        if (known)
            known = transform.transform(*known);
    return result;
}

void Log::addStep(double time, const api::Odometry& odometry)
{
    steps_.push_back({time, odometry, sightings_.size(), pixels_.size(), inertial_.size()});
}

void Log::addSighting(const api::Bearing& bearing)
{
    sightings_.push_back(bearing);
    steps_.back().sightingsEnd = sightings_.size();
}

void Log::addPixel(const api::Pixel& pixel)
{
    pixels_.push_back(pixel);
    steps_.back().pixelsEnd = pixels_.size();
}

void Log::addInertial(const api::InertialSample& sample)
{
    inertial_.push_back(sample);
    steps_.back().inertialEnd = inertial_.size();
}

api::Step Log::step(std::size_t index) const
{
    const StoredStep& stored = steps_[index];
    const auto part = [&](const auto& all, std::size_t StoredStep::*end) {
        return std::span(all).first(stored.*end).subspan(index == 0 ? 0 : steps_[index - 1].*end);
    };
    return {.index = index,
            .time = stored.time,
            .last = index + 1 == size(),
            .odometry = index == 0 || camera ? nullptr : &stored.odometry,
            .bearings = part(sightings_, &StoredStep::sightingsEnd),
            .inertial = part(inertial_, &StoredStep::inertialEnd),
            .pixels = part(pixels_, &StoredStep::pixelsEnd),
            .frames = frames.get()};
}

std::span<api::Pixel> Log::pixelsAt(std::size_t index)
{
    return std::span(pixels_).first(steps_[index].pixelsEnd).last(step(index).pixels.size());
}

std::vector<LandmarkId> Log::sighted(std::size_t index) const
{
    std::vector<LandmarkId> ids;
    std::ranges::transform(step(index).bearings, std::back_inserter(ids), &api::Bearing::landmark);
    std::ranges::transform(step(index).pixels, std::back_inserter(ids), &api::Pixel::landmark);
    return ids;
}

bool Log::sights(std::size_t index, LandmarkId id) const
{
    const api::Step taken = step(index);
    return std::ranges::count(taken.bearings, id, &api::Bearing::landmark) +
               std::ranges::count(taken.pixels, id, &api::Pixel::landmark) >
           0;
}

std::size_t Log::sightingCount(std::size_t index) const
{
    const api::Step taken = step(index);
    return taken.bearings.size() + taken.pixels.size();
}

QString Log::spokenName(LandmarkId id) const
{
    return !name(id).isEmpty() && name(id)[0].isDigit() ? "landmark " + name(id) : name(id);
}

std::size_t Log::sightedLandmarkCount() const
{
    std::vector<bool> sighted(static_cast<std::size_t>(landmarkNames.size()));
    for (const api::Bearing& bearing : sightings_)
        sighted[bearing.landmark] = true;
    return static_cast<std::size_t>(std::count(sighted.begin(), sighted.end(), true));
}

std::optional<LandmarkId> Log::findLandmark(const QString& name) const
{
    const qsizetype index = landmarkNames.indexOf(name);
    return index < 0 ? std::nullopt : std::optional(static_cast<LandmarkId>(index));
}

api::Odometry makeOdometry(const Pose2& motion, const Eigen::Matrix3d& covariance)
{
    api::Odometry odometry;
    Eigen::Vector3d::Map(odometry.motion.data()) = motion.vector();
    Eigen::Matrix3d::Map(odometry.covariance.data()) = covariance;
    return odometry;
}

std::vector<Pose2> deadReckon(const Log& log)
{
    std::vector<Pose2> poses{log.start};
    for (std::size_t step = 1; step < log.size(); ++step) {
        const Eigen::Vector3d motion(log.step(step).odometry->motion.data());
        poses.push_back(models::compose(poses.back(), Pose2::fromVector(motion)).pose);
    }
    return poses;
}

} // namespace rhoscope
