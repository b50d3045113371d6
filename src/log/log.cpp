#include "rhoscope/log/log.h"

#include <algorithm>

namespace rhoscope {

Truth Truth::transformed(const Pose2& transform) const
{
    Truth result = *this;
    for (std::optional<Pose2>& pose : result.poses)
        if (pose)
            pose = models::compose(transform, *pose).pose;
    for (std::optional<Eigen::Vector2d>& position : result.landmarks)
        if (position)
            position = transform.transform(*position);
    return result;
}

void Log::addStep(double time, const api::Odometry& odometry)
{
    steps_.push_back({time, odometry, sightings_.size()});
}

void Log::addSighting(const api::Bearing& bearing)
{
    sightings_.push_back(bearing);
    steps_.back().sightingsEnd = sightings_.size();
}

api::Step Log::step(std::size_t index) const
{
    const StoredStep& stored = steps_[index];
    const std::size_t begin = index == 0 ? 0 : steps_[index - 1].sightingsEnd;
    return {.index = index,
            .time = stored.time,
            .last = index + 1 == size(),
            .odometry = index == 0 ? nullptr : &stored.odometry,
            .bearings = sightings().subspan(begin, stored.sightingsEnd - begin)};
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
