#pragma once

#include "scene.h"

#include <Eigen/Core>

#include <span>
#include <vector>

namespace rhoscope {

/// The centripetal Catmull-Rom curve through waypoints, with its ends mirrored. A waypoint that repeats the one before
/// it counts once, and with fewer than two left the path has no length.
class Path {
public:
    static constexpr double samePoint = 1e-6;

    enum class Heights { Ignored, Kept };
    explicit Path(std::span<const Waypoint> waypoints, Heights heights = Heights::Ignored);

    double length() const { return distances_.empty() ? 0 : distances_.back(); }

    /// The point at that distance along a path that has a length.
    Eigen::Vector3d pointAt(double distance) const;
    Eigen::Vector2d at(double distance) const { return pointAt(distance).head<2>(); }

    /// Enough points to draw it by.
    std::vector<Eigen::Vector2d> outline() const;

    struct Nearest {
        Eigen::Vector2d point;
        std::size_t nextWaypoint; ///< the index of the one that ends that span
    };

    /// On a path that has a length.
    Nearest nearestTo(const Eigen::Vector2d& point) const;

private:
    /// One span between two waypoints, as a cubic in t from 0 to 1.
    struct Span {
        Eigen::Matrix<double, 3, 4> coefficients;

        Eigen::Vector3d point(double t) const { return coefficients * Eigen::Vector4d(1, t, t * t, t * t * t); }
        double speed(double t) const { return (coefficients * Eigen::Vector4d(0, 1, 2 * t, 3 * t * t)).norm(); }
        double length(double from, double to) const;
    };

    static Span makeSpan(const Eigen::Vector3d& p0, const Eigen::Vector3d& p1, const Eigen::Vector3d& p2,
                         const Eigen::Vector3d& p3);

    std::vector<Span> spans_;
    std::vector<std::size_t> waypointIndices_; ///< of those that count
    std::vector<double> distances_;            ///< at even values of t in each span
};

} // namespace rhoscope
