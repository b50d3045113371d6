#include "flight.h"

#include "rhoscope/models/angle.h"

namespace rhoscope {

Flight::Flight(const Path& path, double speed, const CameraSettings& camera) : camera_(camera)
{
    const double duration = path.length() / speed;
    const auto spans = static_cast<std::size_t>(std::clamp(std::round(duration / camera.smoothing), 1.0, 1e6));
    spacing_ = duration / static_cast<double>(spans);
    const auto mark = [&](std::size_t i) {
        return path.pointAt(path.length() * static_cast<double>(std::min(i, spans)) / static_cast<double>(spans));
    };

    controls_.resize(spans + 3);
    double yaw = 0;
    for (std::size_t i = 0; i <= spans; ++i) {
        const Eigen::Vector2d chord = (mark(i + 1) - mark(i == 0 ? 0 : i - 1)).head<2>();
        if (camera.looksAlong && chord.norm() > Path::samePoint)
            yaw += models::wrapAngle(models::angleOf(chord) - yaw);
        controls_[i + 1] << mark(i), yaw + camera.yaw;
    }
    controls_.front() = 2 * controls_[1] - controls_[2];
    controls_.back() = 2 * controls_[spans + 1] - controls_[spans];
}

Eigen::Vector4d Flight::spline(double time, bool curvature) const
{
    const double span = std::clamp(std::floor(time / spacing_), 0.0, static_cast<double>(controls_.size() - 4));
    const double t = time / spacing_ - span;
    const double s = 1 - t;
    const Eigen::Map<const Eigen::Matrix4d> controls(controls_[static_cast<std::size_t>(span)].data());
    if (curvature)
        return controls * Eigen::Vector4d(s, 3 * t - 2, 3 * s - 2, t) / (spacing_ * spacing_);
    return controls * Eigen::Vector4d(s * s * s, 4 + 3 * t * t * (t - 2), 4 + 3 * s * s * (s - 2), t * t * t) / 6;
}

models::Pose3 Flight::pose(double time) const
{
    // A hand sways at a few hertz. The frequencies have no common period.
    const Eigen::Array3d slow = 2 * models::pi * time * Eigen::Array3d(0.53, 0.71, 0.43);
    const Eigen::Array3d quick = 2 * models::pi * time * Eigen::Array3d(1.31, 1.13, 1.57);
    const Eigen::Vector3d shake = camera_.shake * (1.3 * slow.sin() + 0.55 * quick.sin());
    const Eigen::Vector4d state = spline(time, false);
    return {state.head<3>(), models::rotationOf({0, 0, state[3]}) * models::rotationOf({0, -camera_.pitch, 0}) *
                                 models::rotationOf(shake)};
}

api::InertialSample Flight::inertial(double time) const
{
    constexpr double h = 1e-5;
    const Eigen::Vector3d force =
        pose(time).rotation.transpose() * (spline(time, true).head<3>() + models::gravity * Eigen::Vector3d::UnitZ());
    const Eigen::Vector3d rate =
        models::rotationVector(pose(time - h).rotation.transpose() * pose(time + h).rotation) / (2 * h);
    return {time, {force.x(), force.y(), force.z()}, {rate.x(), rate.y(), rate.z()}};
}

} // namespace rhoscope
