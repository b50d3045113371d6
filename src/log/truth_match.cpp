#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "trajectory.h"

#include <Eigen/Geometry>

#include <algorithm>

// Laying a trajectory against the steps of a log.
namespace rhoscope {

namespace {

using StepSamples = std::vector<std::optional<TimedPose>>;

std::size_t countKnown(const StepSamples& samples)
{
    return static_cast<std::size_t>(std::ranges::count_if(samples, &std::optional<TimedPose>::has_value));
}

/// A sample that is too far from its neighbours to interpolate goes to the step before it, with its share of the way to
/// the next. `perSecond` is the truth's units of time.
StepSamples matchByTime(const Trajectory& trajectory, const Log& log, double perSecond, std::vector<double>& leads)
{
    constexpr double longestStep = 1.01; // seconds, over which an estimate is interpolated
    Trajectory scaled{.samples = trajectory.samples};
    for (TimedPose& sample : scaled.samples)
        sample.time /= perSecond;
    StepSamples matched;
    for (std::size_t step = 0; step < log.size(); ++step)
        matched.push_back(scaled.sampleAt(log.time(step)));

    leads.assign(log.size(), 0);
    const std::vector<TimedPose>& all = scaled.samples;
    for (std::size_t i = 0, step = 0; i < all.size(); ++i) {
        while (step + 1 < log.size() && log.time(step + 1) <= all[i].time + Trajectory::sameTime)
            ++step;
        const bool alone = (i == 0 || all[i].time - all[i - 1].time >= Trajectory::longestGap) &&
                           (i + 1 == all.size() || all[i + 1].time - all[i].time >= Trajectory::longestGap);
        if (!alone || step + 1 == log.size() || matched[step] || all[i].time < log.time(step))
            continue;
        if (const double span = log.time(step + 1) - log.time(step); span <= longestStep) {
            matched[step] = all[i];
            leads[step] = (all[i].time - log.time(step)) / span;
        }
    }
    if (std::ranges::count(leads, 0.0) == std::ssize(leads))
        leads.clear();
    return matched;
}

StepSamples match(const Trajectory& trajectory, const Log& log, std::span<const std::int64_t> poseIds, Truth& truth)
{
    StepSamples matched;
    if (trajectory.isByPoseId || trajectory.isByFrame) {
        for (std::size_t step = 0; step < log.size(); ++step)
            matched.push_back(trajectory.sampleAt(static_cast<double>(
                poseIds.empty() || trajectory.isByFrame ? static_cast<std::int64_t>(step) : poseIds[step])));
        if (trajectory.isByFrame && trajectory.samples.size() != log.size())
            truth.notes << QString("The truth has %1 and no times, and the log has %2; the first of each were paired.")
                               .arg(countOf(trajectory.samples.size(), "pose"), countOf(log.size(), "step"));
        if (countKnown(matched) < 2)
            throw InputError({trajectory.file}, "fewer than two of its poses have the number of a pose of the log");
        return matched;
    }

    matched = matchByTime(trajectory, log, 1, truth.leads);
    for (const double perSecond : {1e3, 1e6, 1e9, 1e-3, 1e-6, 1e-9}) {
        if (countKnown(matched) >= 2 || !log.hasTime)
            break;
        // Another unit has to lay most of the truth within the log, or most of the log within the truth, and not
        // merely shrink one of them to a point near zero.
        const double span = (trajectory.samples.back().time - trajectory.samples.front().time) / perSecond;
        const double ratio = span / (log.time(log.size() - 1) - log.time(0));
        if (ratio > 0.2 && ratio < 20 &&
            countKnown(matched = matchByTime(trajectory, log, perSecond, truth.leads)) >= 2)
            truth.notes << QString("The truth's times fit the log's only when divided by %1, and were.").arg(perSecond);
    }
    if (countKnown(matched) < 2)
        throw InputError({trajectory.file},
                         QString("its times, %1 to %2, match fewer than two steps of the log, which %3 %4 to %5")
                             .arg(exactText(trajectory.samples.front().time), exactText(trajectory.samples.back().time),
                                  log.hasTime ? "runs from" : "has no times and is stamped by step number, from",
                                  roundedText(log.time(0), 15), roundedText(log.time(log.size() - 1), 15)));
    if (!truth.leads.empty())
        truth.notes << "The truth is too slow to interpolate, so the estimate is interpolated to its samples.";
    return matched;
}

/// From -1, where the truth always turns against the odometry, to 1. `up` is the axis that it is taken to turn about.
double agreementOfTurns(const StepSamples& matched, const std::vector<Pose2>& reckoned, const Eigen::Vector3d& up)
{
    std::vector<std::size_t> steps;
    for (std::size_t step = 0; step < matched.size(); ++step)
        if (matched[step])
            steps.push_back(step);
    const std::size_t stride = 1 + steps.size() / 60;
    double sum = 0;
    double size = 1e-300;
    for (std::size_t i = 2 * stride; i < steps.size(); i += stride) {
        const auto truth = [&](std::size_t back) { return matched[steps[i - back * stride]]->body.value().position; };
        const auto odometry = [&](std::size_t back) { return reckoned[steps[i - back * stride]].position; };
        const double product = (truth(1) - truth(2)).cross(truth(0) - truth(1)).dot(up) *
                               models::cross(odometry(1) - odometry(2), odometry(0) - odometry(1));
        sum += product;
        size += std::abs(product);
    }
    return sum / size;
}

/// The axis of the truth's frame along which a vehicle on the ground does not move. It is z unless that is plainly not
/// so.
int levelAxis(const StepSamples& matched)
{
    Eigen::AlignedBox3d box;
    Eigen::Vector3d turned = Eigen::Vector3d::Zero();
    std::optional<Eigen::Matrix3d> first;
    for (const std::optional<TimedPose>& sample : matched) {
        if (sample) {
            box.extend(sample->body.value().position);
            first = first.value_or(sample->body->rotation);
            turned += models::rotationVector(sample->body->rotation * first->transpose()).cwiseAbs();
        }
    }
    const Eigen::Vector3d extent = box.sizes();
    const int least = extent.x() < extent.y() ? 0 : 1;
    const bool turnsAboutIt = turned[least] > 3 * turned.z();
    return extent.z() > 3 * extent[least] && extent.z() > (turnsAboutIt ? 0.02 : 0.2) * extent.maxCoeff() ? least : 2;
}

/// Turns a truth whose z is not up, so that it is. The odometry tells up from down, and which way the body faces.
void level(StepSamples& matched, const Log& log, Truth& truth)
{
    const int axis = levelAxis(matched);
    if (axis == 2)
        return;
    const std::vector<Pose2> reckoned = deadReckon(log);
    const bool isUp = agreementOfTurns(matched, reckoned, Eigen::Vector3d::Unit(axis)) >= 0;
    const Eigen::Vector3d up = (isUp ? 1 : -1) * Eigen::Vector3d::Unit(axis);
    const Eigen::Matrix3d turn = Eigen::Quaterniond::FromTwoVectors(up, Eigen::Vector3d::UnitZ()).toRotationMatrix();

    Eigen::Vector3d ahead = Eigen::Vector3d::Zero();
    std::optional<std::size_t> before;
    for (std::size_t step = 0; step < matched.size(); ++step) {
        if (!matched[step])
            continue;
        if (const std::optional<std::size_t> from = std::exchange(before, step)) {
            const double forward =
                (reckoned[step].position - reckoned[*from].position).dot(models::unitVector(reckoned[*from].heading));
            ahead += forward * (matched[*from]->body->inverse() * *matched[step]->body).position;
        }
    }
    Eigen::Index facing = 0;
    ahead.cwiseAbs().maxCoeff(&facing);
    for (std::optional<TimedPose>& sample : matched) {
        if (sample) {
            const Eigen::Vector3d nose = std::copysign(1.0, ahead[facing]) * turn * sample->body->rotation.col(facing);
            sample->pose = {(turn * sample->body->position).head<2>(), models::angleOf(nose.head<2>())};
        }
    }
    truth.notes << QString("The truth moves in z and not in %1, so %1 was taken to point %2.")
                       .arg(axis == 0 ? "x" : "y", isUp ? "up" : "down");
}

} // namespace

Truth truthFrom(const Trajectory& trajectory, const Log& log, std::span<const std::int64_t> poseIds)
{
    Truth truth{.hasHeadings = trajectory.hasHeadings};
    const bool isPlanar = log.type().traits().dimensions == 2;
    // A trajectory's landmarks have no heights.
    for (const QString& name : isPlanar && !trajectory.landmarks.empty() ? log.landmarkNames : QStringList()) {
        truth.points.emplace_back();
        if (const auto found = trajectory.landmarks.find(name); found != trajectory.landmarks.end())
            truth.points.back() = Eigen::Vector3d(found->second.x(), found->second.y(), 0);
    }
    if (trajectory.samples.empty())
        return truth;

    StepSamples matched = match(trajectory, log, poseIds, truth);
    if (isPlanar && trajectory.samples.front().body)
        level(matched, log, truth);
    // A camera's attitude that never changes is no placeholder, as that of a GPS is.
    truth.hasHeadings = truth.hasHeadings || (trajectory.isOfSensor && !isPlanar);
    const models::Pose3 back =
        trajectory.isOfSensor && !isPlanar ? log.type().sensorOnBody(log).inverse() : models::Pose3();
    for (const std::optional<TimedPose>& sample : matched)
        truth.bodies.push_back(sample ? std::optional(log.type().trueBody(*sample) * back) : std::nullopt);
    return truth;
}

} // namespace rhoscope
