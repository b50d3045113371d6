#include "rhoscope/log/trajectory.h"

#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/text/records.h"

#include <algorithm>

namespace rhoscope {

std::optional<Pose2> Trajectory::at(double time) const
{
    const std::optional<TimedPose> sample = sampleAt(time);
    return sample ? std::optional(sample->pose) : std::nullopt;
}

std::optional<TimedPose> Trajectory::sampleAt(double time) const
{
    constexpr double sameTime = 1e-6;
    constexpr double longestGap = 0.5;

    const auto after = std::ranges::lower_bound(samples, time - sameTime, {}, &TimedPose::time);
    if (after == samples.end())
        return std::nullopt;
    if (after->time <= time + sameTime)
        return *after;
    if (after == samples.begin() || after->time - std::prev(after)->time >= longestGap)
        return std::nullopt;

    const TimedPose& before = *std::prev(after);
    const double share = (time - before.time) / (after->time - before.time);
    Pose2 pose = Pose2::fromVector(before.pose.vector() + share * models::difference(after->pose, before.pose));
    pose.heading = models::wrapAngle(pose.heading);
    return TimedPose{time, pose,
                     before.body && after->body ? std::optional(before.body->towards(*after->body, share))
                                                : std::nullopt};
}

Trajectory readTum(const TextFile& file)
{
    Trajectory trajectory{.file = file.name(), .hasHeadings = false};
    Records records = Records::ofNumbers(file);
    while (records.next()) {
        if (records.size() != 8)
            throw InputError(records.place(), QString("the line has %1, but a TUM file has 8, separated by spaces: "
                                                      "t x y z qx qy qz qw")
                                                  .arg(countOf(records.size(), "value")));
        const double time = records.number(0, "the time");
        const Eigen::Vector3d position{records.coordinate(1, "x"), records.coordinate(2, "y"),
                                       records.coordinate(3, "z")};
        const Eigen::Vector4d q{records.number(4, "qx"), records.number(5, "qy"), records.number(6, "qz"),
                                records.number(7, "qw")};
        const Eigen::Vector4d u = q.stableNormalized();
        const double heading = std::atan2(2 * (u.w() * u.z() + u.x() * u.y()),
                                          u.w() * u.w() + u.x() * u.x() - u.y() * u.y() - u.z() * u.z());

        if (!trajectory.samples.empty()) {
            const TimedPose& previous = trajectory.samples.back();
            if (time <= previous.time)
                throw InputError(records.place(0), QString("the time is %1, after %2; times must rise")
                                                       .arg(exactText(time), exactText(previous.time)));
            trajectory.hasHeadings = trajectory.hasHeadings || heading != previous.pose.heading;
        }
        trajectory.samples.push_back(
            {time,
             {position.head<2>(), heading},
             models::Pose3{position, u.isZero() ? Eigen::Matrix3d::Identity() : models::rotationOfQuaternion(u)}});
    }
    records.checkDecimalMarks();
    if (trajectory.samples.empty())
        throw InputError({file.name()}, "there are no poses; a TUM file has lines of t x y z qx qy qz qw");
    return trajectory;
}

QByteArray toTum(std::span<const TimedPose> samples)
{
    QByteArray out;
    for (const auto& [time, pose, body] : samples) {
        Eigen::Matrix<double, 7, 1> values;
        if (body)
            values << body->position, models::quaternionOf(body->rotation);
        else
            values << pose.position, 0, 0, 0, std::sin(pose.heading / 2), std::cos(pose.heading / 2);
        out += QByteArray::number(time, 'g', 16);
        for (const double value : values)
            out += ' ' + exactText(value).toLatin1();
        out += '\n';
    }
    return out;
}

Truth truthFrom(const Trajectory& trajectory, const Log& log, std::span<const std::int64_t> poseIds)
{
    Truth truth{.hasHeadings = trajectory.hasHeadings};
    // A trajectory's landmarks have no heights.
    const bool hasPoints = !trajectory.landmarks.empty() && log.type().traits().dimensions == 2;
    for (const QString& name : hasPoints ? log.landmarkNames : QStringList()) {
        truth.points.emplace_back();
        if (const auto found = trajectory.landmarks.find(name); found != trajectory.landmarks.end())
            truth.points.back() = Eigen::Vector3d(found->second.x(), found->second.y(), 0);
    }
    if (trajectory.samples.empty())
        return truth;

    for (std::size_t step = 0; step < log.size(); ++step) {
        const double id = static_cast<double>(poseIds.empty() ? static_cast<std::int64_t>(step) : poseIds[step]);
        const std::optional<TimedPose> sample = trajectory.sampleAt(trajectory.isByPoseId ? id : log.time(step));
        truth.bodies.push_back(sample ? std::optional(log.type().trueBody(*sample)) : std::nullopt);
    }
    const auto matched = std::ranges::count_if(truth.bodies, [](const auto& pose) { return pose.has_value(); });
    if (matched < 2 && trajectory.isByPoseId)
        throw InputError({trajectory.file}, "fewer than two of its vertices have the id of a pose of the log");
    if (matched < 2)
        throw InputError({trajectory.file},
                         QString("its times, %1 to %2, match fewer than two steps of the log, which %3 %4 to %5")
                             .arg(exactText(trajectory.samples.front().time), exactText(trajectory.samples.back().time),
                                  log.hasTime ? "runs from" : "has no times and is stamped by step number, from",
                                  roundedText(log.time(0), 15), roundedText(log.time(log.size() - 1), 15)));
    return truth;
}

} // namespace rhoscope
