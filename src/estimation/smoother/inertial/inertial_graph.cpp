#include "inertial_graph.h"

#include "inertial_noise.h"
#include "rhoscope/estimation/contract.h"

#include <Eigen/Geometry>

#include <algorithm>

namespace rhoscope::kit {

InertialGraph::InertialGraph(const api::Setup& setup, const SmootherOptions& options, const Priors& priors)
    : SlamGraph({3, Motion::RowsAtCompileTime,
                 poseOf(setup.sensor) * models::Pose3{Eigen::Vector3d::Zero(), models::forwardCamera().transpose()},
                 options.guess, options.loss}),
      start_(poseOf(setup.start)), gravity_(0, 0, setup.inertialNoise ? -models::gravity : 0),
      priors_(setup.inertialNoise ? priors : Priors{1e-5, 1}), noise_(statedNoise(setup)), knowsScale_(isInertial())
{
}

models::Pose3 InertialGraph::levelledStart(const Eigen::Vector3d& up) const
{
    if (!isInertial() || up.isZero())
        return start_;
    const Eigen::Vector3d seen = start_.rotation * up;
    const Eigen::Vector3d axis = seen.cross(Eigen::Vector3d::UnitZ());
    return {start_.position, models::rotationOf(models::separation(seen, Eigen::Vector3d::UnitZ()) *
                                                (axis.isZero() ? Eigen::Vector3d::UnitX() : axis.normalized())) *
                                 start_.rotation};
}

void InertialGraph::begin(const Eigen::Vector3d& force)
{
    firstRotation_ = levelledStart(force).rotation;
    addNode(0, {start_.position, firstRotation_});
    motions_.emplace_back(Motion::Zero());
    frames_.push_back({0, nullptr});
}

void InertialGraph::restart()
{
    std::vector<InertialState> states{{{start_.position, firstRotation_}}};
    for (std::size_t node = 1; node < nodes().size(); ++node)
        states.push_back({{start_.position, states.back().pose.rotation * samples(node).increment().rotation}});
    startFrom(states);
}

void InertialGraph::startFrom(std::span<const InertialState> states)
{
    for (std::size_t node = 0; node < states.size(); ++node) {
        nodeAt(node).pose = states[node].pose;
        motions_[node] = states[node].motion;
    }
    constexpr double usualInverseRange = 0.5;
    triangulate(usualInverseRange);
}

std::shared_ptr<const InertialGraph::InertialLink> InertialGraph::linkOf(const Preintegration& samples) const
{
    return std::make_shared<const InertialLink>(InertialLink{samples, samples.whitening(noiseOver(samples, noise_))});
}

void InertialGraph::setNoise(const api::InertialNoise& noise)
{
    noise_ = noise;
    for (std::shared_ptr<const InertialLink>& link : predictions_)
        link = linkOf(link->samples);
}

// The correlations of the pose with the velocity and the gyro's bias are left out, being small over one keyframe.
Eigen::Matrix<double, 6, 6> InertialGraph::covarianceAfter(const Preintegration& samples) const
{
    const PoseNode& last = nodes()[nodes().size() - 1];
    const Eigen::Matrix3d& R = last.pose.rotation;
    const Eigen::Matrix<double, 9, 9> noise = samples.covariance(noiseOver(samples, noise_));
    const double squaredTime = std::pow(samples.increment().duration, 2);
    const Eigen::Matrix3d turn =
        noise.block<3, 3>(part::rotation, part::rotation) + squaredTime * motionCovariance().bottomRightCorner<3, 3>();
    Eigen::Matrix<double, 6, 6> covariance = last.covariance;
    covariance.topLeftCorner<3, 3>() +=
        R * noise.topLeftCorner<3, 3>() * R.transpose() + squaredTime * motionCovariance().topLeftCorner<3, 3>();
    covariance.bottomRightCorner<3, 3>() += R * turn * R.transpose();
    return covariance;
}

void InertialGraph::addFrame(const Preintegration& samples, bool isKeyframe)
{
    betweenCovariance_ = covarianceAfter(samples);
    if (isKeyframe) {
        const InertialState next = samples.increment().after(state(nodes().size() - 1), gravity_);
        predictions_.push_back(linkOf(samples));
        addNode(frames_.size(), next.pose);
        nodeAt(nodes().size() - 1).covariance = betweenCovariance_;
        motions_.push_back(next.motion);
    }
    frames_.push_back(
        {nodes().size() - 1, isKeyframe ? nullptr : std::make_shared<const Increment>(samples.increment())});
}

// The guesses are all wrong in the same way, which their rows do not know. Their pull turns as the camera moves on, so
// its square is spread over the axes of the position, and over those of the tilt. The yaw is known far better than
// that.
void InertialGraph::allowForGuesses(const InertialGraph& without, bool withPositions)
{
    constexpr std::size_t latest = 3;
    const std::size_t count = std::min(nodes().size(), latest);
    guessVariances_.setZero();
    for (std::size_t node = nodes().size() - count; node < nodes().size(); ++node) {
        const models::Pose3& own = nodes()[node].pose;
        const models::Pose3& other = without.nodes()[node].pose;
        const Eigen::Vector3d turn = models::rotationVector(own.rotation * other.rotation.transpose());
        guessVariances_.head<3>().array() += withPositions ? (own.position - other.position).squaredNorm() / 3 : 0;
        guessVariances_.segment<2>(part::rotation).array() += turn.head<2>().squaredNorm() / 2;
        guessVariances_[part::rotation + 2] += turn.z() * turn.z();
    }
    guessVariances_ /= static_cast<double>(count);
}

Increment::Residual InertialGraph::prediction(std::size_t node, const InertialState& before,
                                              const InertialState& own) const
{
    if (node > 0) {
        const InertialLink& link = *predictions_[node - 1];
        const Increment::Residual raw = link.samples.increment().residual(before, own, gravity_);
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
    if (frames_.empty())
        return;
    auto covariance = Eigen::Matrix<double, 6, 6>::Map(pose.covariance.data());
    covariance = frames_.back().since ? betweenCovariance_ : nodes()[nodes().size() - 1].covariance;
    if (hasGuesses())
        covariance.diagonal() += guessVariances_;
}

bool InertialGraph::pastPose(std::size_t step, api::Pose& pose) const
{
    if (!isRevising() || step >= frames_.size())
        return false;
    pose = poseAt(step);
    return true;
}

} // namespace rhoscope::kit
