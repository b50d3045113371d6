#include "inertial_graph.h"

#include "rhoscope/estimation/contract.h"

#include <Eigen/Geometry>

#include <algorithm>

namespace rhoscope::kit {

InertialGraph::InertialGraph(const api::Setup& setup, const SmootherOptions& options, const Priors& priors)
    : SlamGraph({3, Motion::RowsAtCompileTime,
                 poseOf(setup.sensor) * models::Pose3{Eigen::Vector3d::Zero(), models::forwardCamera().transpose()},
                 options.guess, options.loss}),
      start_(poseOf(setup.start)), gravity_(0, 0, setup.inertialNoise ? -models::gravity : 0),
      priors_(setup.inertialNoise ? priors : Priors{1e-5, 1}), knowsScale_(isInertial())
{
}

void InertialGraph::begin(const Eigen::Vector3d& force)
{
    models::Pose3 pose = start_;
    const Eigen::Vector3d up = start_.rotation * force;
    if (const Eigen::Vector3d axis = up.cross(Eigen::Vector3d::UnitZ()); isInertial() && !force.isZero())
        pose.rotation = models::rotationOf(models::separation(up, Eigen::Vector3d::UnitZ()) *
                                           (axis.isZero() ? Eigen::Vector3d::UnitX() : axis.normalized())) *
                        pose.rotation;
    firstRotation_ = pose.rotation;
    addNode(0, pose);
    motions_.emplace_back(Motion::Zero());
    frames_.push_back({0, nullptr});
}

void InertialGraph::restart()
{
    collapse(start_.position);
    std::ranges::fill(motions_, Motion::Zero());
    for (std::size_t node = 0; node < nodes().size(); ++node)
        setRotation(node, node == 0 ? firstRotation_
                                    : nodes()[node - 1].pose.rotation * predictions_[node - 1]->increment.rotation);
}

void InertialGraph::addFrame(const Preintegration& samples, bool isKeyframe)
{
    if (isKeyframe) {
        const InertialState next = samples.increment().after(state(nodes().size() - 1), gravity_);
        predictions_.push_back(
            std::make_shared<const InertialLink>(InertialLink{samples.increment(), samples.whitening()}));
        addNode(frames_.size(), next.pose);
        motions_.push_back(next.motion);
    }
    frames_.push_back(
        {nodes().size() - 1, isKeyframe ? nullptr : std::make_shared<const Increment>(samples.increment())});
}

Increment::Residual InertialGraph::prediction(std::size_t node, const InertialState& before,
                                              const InertialState& own) const
{
    if (node > 0) {
        const InertialLink& link = *predictions_[node - 1];
        const Increment::Residual raw = link.increment.residual(before, own, gravity_);
        return {link.whitening.lazyProduct(raw.value), link.whitening.lazyProduct(raw.J)};
    }

    // The gauge costs nothing to meet, so its rows need not be stiff. Gravity tells the tilt, if anything does.
    constexpr double gauge = 1e-4;
    constexpr double anySpeed = 100;
    const double tilt = isInertial() ? 3 : gauge;
    Eigen::Matrix<double, 15, 1> sigmas;
    sigmas << gauge, gauge, gauge, tilt, tilt, gauge, Eigen::Vector3d::Constant(anySpeed),
        Eigen::Vector3d::Constant(priors_.accelerometerBias), Eigen::Vector3d::Constant(priors_.gyroBias);
    const Eigen::Vector3d turn = models::rotationVector(own.pose.rotation * start_.rotation.transpose());
    Increment::Residual rows;
    rows.value << own.pose.position - start_.position, turn, own.motion;
    rows.J.setZero();
    rows.J.rightCols<part::count>().setIdentity();
    rows.J.block<3, 3>(part::rotation, part::count + part::rotation) = models::leftJacobian(turn).inverse();
    return {rows.value.cwiseQuotient(sigmas), sigmas.cwiseInverse().asDiagonal() * rows.J};
}

void InertialGraph::addRows(LeastSquares& solver) const
{
    for (std::size_t node = firstNode(); node < nodes().size(); ++node) {
        const Increment::Residual rows = prediction(node, state(std::max<std::size_t>(node, 1) - 1), state(node));
        solver.add({node > 0 ? poseVariable(node - 1) : BlockVariable{-1, 6},
                    node > 0 ? motionVariable(node - 1) : BlockVariable{-1, 9}, poseVariable(node),
                    motionVariable(node)},
                   rows.value, rows.J);
    }
    SlamGraph::addRows(solver);
}

std::vector<api::Misfit> InertialGraph::predictionMisfits(std::span<const RowFit> rows) const
{
    // Smooth motion is only a stand-in for data.
    if (!isInertial())
        return {};
    std::vector<ResidualSum> samples(nodes().size());
    std::vector<ResidualSum> accelerometerWalk(nodes().size());
    std::vector<ResidualSum> gyroWalk(nodes().size());
    for (std::size_t node = 1; node < nodes().size(); ++node) {
        const std::span<const RowFit> own = rows.subspan(node * part::count, part::count);
        samples[node].add(own.first(part::accelerometerBias));
        accelerometerWalk[node].add(own.subspan(part::accelerometerBias, 3));
        gyroWalk[node].add(own.subspan(part::gyroBias, 3));
    }
    return {sumMisfit("the inertial samples", samples),
            priorMisfit("the accelerometer's bias", rows.subspan(part::accelerometerBias, 3)),
            priorMisfit("the gyro's bias", rows.subspan(part::gyroBias, 3)),
            sumMisfit("the walk of the accelerometer's bias", accelerometerWalk),
            sumMisfit("the walk of the gyro's bias", gyroWalk)};
}

void InertialGraph::move(const std::function<const double*(int)>& shiftOf)
{
    SlamGraph::move(shiftOf);
    for (std::size_t node = firstNode(); node < nodes().size(); ++node)
        motions_[node] += Motion::Map(shiftOf(motionVariable(node).index));
}

api::Pose InertialGraph::poseAt(std::size_t step) const
{
    const auto& [node, since] = frames_[step];
    models::Pose3 body = since ? since->after(state(node), gravity_).pose : nodes()[node].pose;
    if (!knowsScale_)
        body.position = body.transform(sensor().position);
    return plain(body);
}

void InertialGraph::pose(api::PoseBelief& pose) const
{
    pose.mean = frames_.empty() ? plain(start_) : poseAt(frames_.size() - 1);
    if (!frames_.empty())
        Eigen::Matrix<double, 6, 6>::Map(pose.covariance.data()) = nodes()[nodes().size() - 1].covariance;
}

bool InertialGraph::pastPose(std::size_t step, api::Pose& pose) const
{
    if (!isRevising() || step >= frames_.size())
        return false;
    pose = poseAt(step);
    return true;
}

} // namespace rhoscope::kit
