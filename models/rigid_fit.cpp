#include "rhoscope/models/rigid_fit.h"

#include "rhoscope/models/angle.h"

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

} // namespace rhoscope::models
