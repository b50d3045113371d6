#include "alignment.h"

#include "metrics.h"

namespace rhoscope {

namespace {

/// Points that are added in pairs, for LogType::align().
class Pairs {
public:
    explicit Pairs(std::size_t most) : estimated_(3, most), truth_(3, most) {}

    void add(const Eigen::Vector3d& estimated, const Eigen::Vector3d& truth)
    {
        estimated_.col(count_) = estimated;
        truth_.col(count_++) = truth;
    }

    std::optional<Alignment> align(const Log& log, bool knowsScale) const
    {
        return log.type().align(estimated_.leftCols(count_), truth_.leftCols(count_), knowsScale);
    }

private:
    Eigen::Matrix3Xd estimated_;
    Eigen::Matrix3Xd truth_;
    Eigen::Index count_ = 0;
};

double angleBetween(const Eigen::Matrix3d& a, const Eigen::Matrix3d& b)
{
    return models::rotationVector(a.transpose() * b).norm();
}

/// How far a body has turned since `first` is the same in every frame that is fixed to it. So this is a least error
/// of attitude, whichever frame the truth is of.
double leastAttitudeRms(const Trace& trace, std::size_t first)
{
    const Truth& truth = trace.log->truth;
    Mean squares;
    for (std::size_t step = first; step < trace.steps.size() && trace.steps[step].pose.isFinite(); ++step)
        if (const std::optional<models::Pose3> body = truth.body(step))
            squares.add(std::pow(angleBetween(trace.finalPose(first).rotation, trace.finalPose(step).rotation) -
                                     angleBetween(truth.body(first).value().rotation, body->rotation),
                                 2));
    return std::sqrt(squares.value().value_or(0));
}

} // namespace

models::Pose3 estimatedPartOfBody(const Log& log, bool knowsScale)
{
    return knowsScale ? models::Pose3() : models::Pose3{log.type().sensorOnBody(log).position};
}

std::optional<Alignment> alignPoses(std::span<const models::Pose3> poses, const Log& log, bool knowsScale)
{
    const Eigen::Vector3d lever = estimatedPartOfBody(log, knowsScale).position;
    Pairs pairs(poses.size());
    for (std::size_t step = 0; step < poses.size(); ++step)
        if (const std::optional<models::Pose3> body = log.truth.body(step))
            pairs.add(log.truth.atItsTime(step, poses).position, body->transform(lever));
    return pairs.align(log, knowsScale);
}

std::optional<Alignment> alignTrace(const Trace& trace)
{
    const Log& log = *trace.log;
    if (!log.truth.bodies.empty())
        return alignPoses(trace.trajectory(), log, trace.knowsScale);

    Pairs pairs(trace.map.size());
    for (const MappedLandmark& landmark : trace.map)
        if (const auto truth = log.truth.point(landmark.id);
            truth && landmark.position.allFinite() &&
            landmark.positionVariance < (landmark.position - landmark.anchor).squaredNorm() / 25)
            pairs.add(landmark.position, *truth);
    return pairs.align(log, trace.knowsScale);
}

std::optional<double> trueDepth(const Log& log, LandmarkId id, std::size_t step)
{
    const std::optional<Eigen::Vector3d> point = log.truth.point(id);
    const std::optional<models::Pose3> body = point ? log.truth.body(step) : std::nullopt;
    return body ? std::optional((*point - body->transform(log.type().sensorOnBody(log).position)).norm())
                : std::nullopt;
}

Footing::Footing(const Trace& trace, const Alignment& fit)
    : log_(trace.log), onBody_(estimatedPartOfBody(*log_, trace.knowsScale)), hasAttitudes_(log_->truth.hasHeadings)
{
    const Truth& truth = log_->truth;
    if (truth.sharesFrame) { // a simulated run starts at the truth, and only its unit can differ
        const double scale = 1 / fit.toTruth.scale;
        toRun_ = {{(1 - scale) * truth.body(0).value().position}, scale};
        return;
    }
    while (firstStep_ < truth.bodies.size() && !truth.bodies[firstStep_])
        ++firstStep_;
    if (firstStep_ >= std::min(truth.bodies.size(), trace.steps.size()) || !trace.steps[firstStep_].pose.isFinite()) {
        log_.reset();
        return;
    }

    const std::vector<models::Pose3> poses = truth.leads.empty() ? std::vector<models::Pose3>() : trace.trajectory();
    for (std::size_t step = 0; step < poses.size(); ++step)
        if (truth.leads[step] > 0)
            backToStep_[step] = {poses[step].position - truth.atItsTime(step, poses).position,
                                 truth.atItsTime(step, poses).rotation.transpose() * poses[step].rotation};

    if (hasAttitudes_) {
        // Some truths are of the body, and some of the camera.
        Footing ofSensor = *this;
        ofSensor.onBody_.rotation = log_->type().sensorOnBody(*log_).rotation.transpose();
        for (Footing* footing : {this, &ofSensor})
            footing->anchor(trace, fit,
                            trace.finalPose(firstStep_).rotation *
                                footing->truthAt(firstStep_).value().rotation.transpose());
        if (ofSensor.attitudeRms(trace) < attitudeRms(trace) / 2)
            *this = ofSensor;
        // A truth of any other frame turns by the same angles, but about other axes, or heads off another way.
        constexpr double plainlyTurned = 0.15; // radians
        const double least = leastAttitudeRms(trace, firstStep_);
        const double rms = std::max(attitudeRms(trace), courseRms(trace, fit));
        hasForeignAttitudes_ = rms > plainlyTurned && least < rms / 10;
        hasAttitudes_ = !hasForeignAttitudes_;
    }
    if (!hasAttitudes_)
        anchor(trace, fit, fit.toTruth.motion.rotation.transpose());
}

void Footing::anchor(const Trace& trace, const Alignment& fit, const Eigen::Matrix3d& turn)
{
    toRun_ = {{Eigen::Vector3d::Zero(), turn}, 1 / fit.toTruth.scale};
    toRun_.motion.position = trace.finalPose(firstStep_).position - truthAt(firstStep_).value().position;
}

double Footing::attitudeRms(const Trace& trace) const
{
    Mean squares;
    for (std::size_t step = 0; step < trace.steps.size() && trace.steps[step].pose.isFinite(); ++step)
        if (const std::optional<models::Pose3> truth = truthAt(step))
            squares.add(std::pow(angleBetween(trace.finalPose(step).rotation, truth->rotation), 2));
    return std::sqrt(squares.value().value_or(0));
}

double Footing::courseRms(const Trace& trace, const Alignment& fit) const
{
    Mean errors;
    Mean ways;
    for (std::size_t step = 0; step < trace.steps.size() && trace.steps[step].pose.isFinite(); ++step) {
        if (const std::optional<models::Pose3> truth = truthAt(step)) {
            errors.add((trace.finalPose(step).position - truth->position).squaredNorm());
            ways.add((truth->position - trace.finalPose(firstStep_).position).squaredNorm());
        }
    }
    const double error = errors.root().value_or(0);
    return fit.toTruth.scale * error > 10 * fit.ate && ways.sum > 0 ? error / ways.root().value() : 0;
}

std::optional<models::Pose3> Footing::truthAt(std::size_t step) const
{
    const std::optional<models::Pose3> body = log_ ? log_->truth.body(step) : std::nullopt;
    if (!body)
        return std::nullopt;
    if (log_->truth.sharesFrame) // nothing is turned, and a study asks this several times for each step
        return models::Pose3{toRun_.motion.position + toRun_.scale * body->transform(onBody_.position), body->rotation};
    const models::Pose3 pose = toRun_.transform(*body * onBody_);
    const auto back = backToStep_.find(step);
    if (back == backToStep_.end())
        return pose;
    return models::Pose3{pose.position + back->second.position, pose.rotation * back->second.rotation};
}

} // namespace rhoscope
