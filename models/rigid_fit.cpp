#include "rhoscope/models/rigid_fit.h"

#include "rhoscope/models/angle.h"

#include <Eigen/LU>
#include <Eigen/SVD>

#include <cmath>

namespace rhoscope::models {

RigidFit fitRigid(std::span<const PointPair> pairs)
{
    const auto count = static_cast<double>(pairs.size());
    PointPair centre{Eigen::Vector2d::Zero(), Eigen::Vector2d::Zero()};
    for (const PointPair& pair : pairs) {
        centre.from += pair.from / count;
        centre.to += pair.to / count;
    }

    Eigen::Vector2d turn = Eigen::Vector2d::Zero();
    for (const PointPair& pair : pairs) {
        const Eigen::Vector2d from = pair.from - centre.from;
        const Eigen::Vector2d to = pair.to - centre.to;
        turn += Eigen::Vector2d(from.dot(to), cross(from, to));
    }
    const double angle = angleOf(turn);
    const Eigen::Matrix2d R = rotation(angle);

    double squares = 0;
    for (const PointPair& pair : pairs)
        squares += (R * (pair.from - centre.from) - (pair.to - centre.to)).squaredNorm();
    return {{centre.to - R * centre.from, angle}, std::sqrt(squares / count)};
}

SpatialFit fitInSpace(const Eigen::Matrix3Xd& from, const Eigen::Matrix3Xd& to, Scale scale)
{
    const Eigen::Vector3d fromCentre = from.rowwise().mean();
    const Eigen::Vector3d toCentre = to.rowwise().mean();
    const Eigen::Matrix3Xd a = from.colwise() - fromCentre;
    const Eigen::Matrix3Xd b = to.colwise() - toCentre;

    const Eigen::Matrix3d correlation = b.lazyProduct(a.transpose());
    const Eigen::JacobiSVD<Eigen::Matrix3d> svd(correlation, Eigen::ComputeFullU | Eigen::ComputeFullV);
    const Eigen::Vector3d signs(1, 1, std::copysign(1.0, svd.matrixU().determinant() * svd.matrixV().determinant()));
    const Eigen::Matrix3d R = svd.matrixU() * signs.asDiagonal() * svd.matrixV().transpose();
    const double spread = (R.transpose() * correlation).trace();
    const double factor = scale == Scale::Free && spread > 0 ? spread / a.squaredNorm() : 1;
    return {{{toCentre - factor * R * fromCentre, R}, factor},
            std::sqrt((factor * R.lazyProduct(a) - b).squaredNorm() / static_cast<double>(from.cols()))};
}

} // namespace rhoscope::models
