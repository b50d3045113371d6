#include "alignment.h"

#include "rhoscope/models/angle.h"

namespace rhoscope {

namespace {

/// The rigid motion that takes the log's truth nearest to planar poses.
std::optional<models::RigidFit> fitPlanar(std::span<const models::Pose3> poses, const Run& run)
{
    std::vector<models::PointPair> pairs;
    for (std::size_t step = 0; step < poses.size(); ++step)
        if (const std::optional<Pose2> truth = run.log->truth.pose(step))
            pairs.push_back({truth->position, poses[step].position.head<2>()});

    // With true landmarks alone, those that the filter has placed do instead.
    for (const LandmarkBelief& landmark : run.last.landmarks)
        if (const auto truth = run.log->truth.landmark(landmark.id);
            truth && run.log->truth.poses.empty() && landmark.position.allFinite() &&
            landmark.positionCovariance.trace() < (landmark.position - landmark.ray.position).squaredNorm() / 25)
            pairs.push_back({*truth, landmark.position});
    return pairs.empty() ? std::nullopt : std::optional(models::fitRigid(pairs));
}

void alignCameraRun(Run& run)
{
    const Log& log = *run.log;
    run.truth = log.truth;
    for (std::optional<models::Pose3>& body : run.truth.bodies)
        if (body && !run.knowsScale)
            body->position = body->transform(log.camera->mounting.position);
    if (const std::optional<Alignment> fit = alignCamera(run.trajectory(), log, run.knowsScale)) {
        run.toTruth = fit->toTruth;
        run.ate = run.reachedEnd() ? std::optional(fit->ate) : std::nullopt;
        run.scale = fit->scale;
    }
    for (Answer& answer : run.answers) {
        if (const std::optional<Alignment> fit = alignCamera(answer.poses, log, run.knowsScale)) {
            answer.ate = fit->ate;
            answer.scale = fit->scale;
        }
    }
}

} // namespace

std::optional<Alignment> alignCamera(std::span<const models::Pose3> poses, const Log& log, bool knowsScale)
{
    Eigen::Matrix3Xd from(3, poses.size());
    Eigen::Matrix3Xd to(3, poses.size());
    Eigen::Index count = 0;
    for (std::size_t step = 0; step < poses.size(); ++step) {
        if (const std::optional<models::Pose3> body = log.truth.body(step)) {
            from.col(count) = poses[step].position;
            to.col(count++) = knowsScale ? body->position : body->transform(log.camera->mounting.position);
        }
    }
    if (count < 2)
        return std::nullopt;
    from.conservativeResize(3, count);
    to.conservativeResize(3, count);

    const models::SpatialFit similar = models::fitInSpace(from, to, models::Scale::Free);
    const models::SpatialFit fit = knowsScale ? models::fitInSpace(from, to, models::Scale::Kept) : similar;
    Alignment result{fit.transform, fit.rms, knowsScale ? std::optional(1 / similar.transform.scale) : std::nullopt};
    // A simulated run starts at the truth, and only its unit can differ.
    if (log.truth.sharesFrame)
        result.toTruth = {{(1 - fit.transform.scale) * log.camera->start.position}, fit.transform.scale};
    return result;
}

void alignRun(Run& run)
{
    if (!run.answers.empty())
        run.answers.insert(run.answers.begin(), {"at the current time", run.currentPoses()});
    if (run.log->camera) {
        alignCameraRun(run);
        return;
    }
    const Truth& truth = run.log->truth;
    const std::optional<models::RigidFit> fit = truth.isKnown() ? fitPlanar(run.trajectory(), run) : std::nullopt;
    if (truth.sharesFrame)
        run.truth = truth;
    else if (fit)
        run.truth = truth.transformed(fit->transform);
    if (!fit || !run.reachedEnd() || truth.poses.empty())
        return;
    run.ate = fit->rms;
    for (Answer& answer : run.answers)
        answer.ate = fitPlanar(answer.poses, run).value_or(*fit).rms;
}

std::optional<PoseVector> poseError(const Run& run, std::size_t step, const models::Pose3& estimate)
{
    PoseVector error = PoseVector::Zero();
    if (const std::optional<models::Pose3> body = run.truth.body(step)) {
        const models::Pose3 aligned = run.toTruth.transform(estimate);
        error << aligned.position - body->position,
            models::rotationVector(aligned.rotation * body->rotation.transpose());
    } else if (const std::optional<Pose2> pose = run.truth.pose(step)) {
        error(api::PoseBelief::planarAxes) = models::difference(flattened(estimate), *pose);
    } else {
        return std::nullopt;
    }
    return error;
}

PoseVector poseVariances(const Run& run, std::size_t step)
{
    const PoseBelief& pose = run.steps[step].pose;
    PoseVector variances = PoseVector::Zero();
    const Eigen::Matrix3d& R = run.toTruth.motion.rotation;
    if (pose.spatial)
        variances << std::pow(run.toTruth.scale, 2) * (R * pose.spatial->positionCovariance * R.transpose()).diagonal(),
            (R * pose.spatial->attitudeCovariance * R.transpose()).diagonal();
    else
        variances(api::PoseBelief::planarAxes) = pose.covariance.diagonal();
    return variances.cwiseMax(0);
}

} // namespace rhoscope
