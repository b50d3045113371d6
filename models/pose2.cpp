#include "rhoscope/models/pose2.h"

#include "rhoscope/models/angle.h"

namespace rhoscope::models {

Eigen::Vector2d Pose2::transform(const Eigen::Vector2d& point) const
{
    return position + rotation(heading) * point;
}

Eigen::Vector2d Pose2::ahead(double distance) const
{
    return distance == 0 ? position : Eigen::Vector2d(position + distance * unitVector(heading));
}

Composition compose(const Pose2& start, const Pose2& motion)
{
    const Eigen::Matrix2d turn = rotation(start.heading);
    const Eigen::Vector2d shift = turn * motion.position;

    Composition result{{start.position + shift, wrapAngle(start.heading + motion.heading)},
                       Eigen::Matrix3d::Identity(),
                       Eigen::Matrix3d::Identity()};
    result.J_pose_start.topRightCorner<2, 1>() = perpendicular(shift);
    result.J_pose_motion.topLeftCorner<2, 2>() = turn;
    return result;
}

Eigen::Vector3d difference(const Pose2& a, const Pose2& b)
{
    const Eigen::Vector2d shift = a.position - b.position;
    return {shift.x(), shift.y(), wrapAngle(a.heading - b.heading)};
}

} // namespace rhoscope::models
