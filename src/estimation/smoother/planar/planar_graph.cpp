#include "planar_graph.h"

#include "rhoscope/estimation/contract.h"
#include "rhoscope/models/angle.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace rhoscope::kit {

namespace {

double headingOf(const models::Pose3& pose)
{
    return models::angleOf(pose.rotation.col(0).head<2>());
}

api::Pose flat(const models::Pose3& pose)
{
    return {plain(pose.position), {0, 0, headingOf(pose)}};
}

} // namespace

PlanarGraph::PlanarGraph(const SmootherOptions& options, double sensorOffset)
    : SlamGraph({2, 0, {{sensorOffset, 0, 0}}, options.guess, options.loss})
{
}

void PlanarGraph::addPose(const api::Pose& pose, const api::Odometry& odometry, std::span<const api::Bearing> bearings)
{
    // A vehicle's covariance has no width sideways, and a residual needs some.
    Eigen::Matrix3d Q(odometry.covariance.data());
    Q.diagonal().array() += 1e-5 * Q.trace() + 1e-12;
    const bool first = nodes().empty();
    moves_.push_back(
        {first ? Eigen::Vector3d(pose.position[0], pose.position[1], pose.rotation[2])
               : Eigen::Vector3d(odometry.motion.data()),
         first ? Eigen::Matrix3d(1e5 * Eigen::Matrix3d::Identity()) : Eigen::Matrix3d(Q.llt().matrixL()).inverse()});
    addNode(nodes().size(), poseOf(pose));
    for (const api::Bearing& bearing : bearings) {
        const Eigen::Vector2d ray = models::unitVector(bearing.angle);
        Eigen::Matrix<double, 2, 3> whitening = Eigen::Matrix<double, 2, 3>::Zero();
        whitening.row(0).head<2>() = models::perpendicular(ray) / std::sqrt(bearing.variance);
        sight(bearing.landmark, {ray.x(), ray.y(), 0}, whitening);
    }
}

void PlanarGraph::addRows(LeastSquares& solver) const
{
    // Lupton and Sukkarieh's eq. 5, with the odometry as the process model. The first move, from the origin to the
    // start, fixes the gauge.
    for (std::size_t node = firstNode(); node < nodes().size(); ++node) {
        const models::Pose3 from = node > 0 ? nodes()[node - 1].pose : models::Pose3();
        const models::Pose3 moved = from.inverse() * nodes()[node].pose;
        const auto& [motion, whitening] = moves_[node];
        const Eigen::Vector3d residual(moved.position.x() - motion.x(), moved.position.y() - motion.y(),
                                       models::wrapAngle(headingOf(moved) - motion.z()));
        Eigen::Matrix<double, 3, 6> J;
        J << -from.rotation.transpose(), from.rotation.transpose();
        J.block<2, 1>(0, 2) = -models::perpendicular(moved.position.head<2>());
        solver.add({node > 0 ? poseVariable(node - 1) : BlockVariable{-1, 3}, poseVariable(node)},
                   Eigen::Vector3d(whitening * residual), Eigen::Matrix<double, 3, 6>(whitening * J));
    }
    SlamGraph::addRows(solver);
}

std::vector<api::Misfit> PlanarGraph::predictionMisfits(std::span<const RowFit> rows) const
{
    std::vector<ResidualSum> moves(nodes().size());
    for (std::size_t node = 1; node < moves.size(); ++node)
        moves[node].add(rows.subspan(3 * node, 3));
    return {sumMisfit("the odometry", moves)};
}

void PlanarGraph::pose(api::PoseBelief& pose) const
{
    pose.mean = flat(nodes().back().pose);
    Eigen::Matrix<double, 6, 6>::Map(pose.covariance.data()) = nodes().back().covariance;
}

bool PlanarGraph::pastPose(std::size_t step, api::Pose& pose) const
{
    if (step >= nodes().size())
        return false;
    pose = flat(nodes()[step].pose);
    return true;
}

} // namespace rhoscope::kit
