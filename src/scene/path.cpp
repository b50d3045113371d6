#include "rhoscope/scene/path.h"

#include "rhoscope/scene/visibility.h"

#include <algorithm>
#include <cmath>

namespace rhoscope {
namespace {

constexpr std::size_t piecesPerSpan = 32;

} // namespace

double Path::Span::length(double from, double to) const
{
    // Three-point Gauss-Legendre.
    const double middle = (from + to) / 2;
    const double half = (to - from) / 2;
    const double node = half * std::sqrt(0.6);
    return half * (5 * speed(middle - node) + 8 * speed(middle) + 5 * speed(middle + node)) / 9;
}

Path::Span Path::makeSpan(const Eigen::Vector3d& p0, const Eigen::Vector3d& p1, const Eigen::Vector3d& p2,
                          const Eigen::Vector3d& p3)
{
    // Knots are spaced by the root of the distance. The span is the Hermite cubic with the tangents that they give.
    const double before = std::sqrt((p1 - p0).norm());
    const double own = std::sqrt((p2 - p1).norm());
    const double after = std::sqrt((p3 - p2).norm());
    const Eigen::Vector3d chord = p2 - p1;
    const Eigen::Vector3d m1 = chord + own * ((p1 - p0) / before - (p2 - p0) / (before + own));
    const Eigen::Vector3d m2 = chord + own * ((p3 - p2) / after - (p3 - p1) / (own + after));

    Span span;
    span.coefficients << p1, m1, 3 * chord - 2 * m1 - m2, m1 + m2 - 2 * chord;
    return span;
}

Path::Path(std::span<const Waypoint> waypoints, Heights heights)
{
    std::vector<Eigen::Vector3d> points;
    for (std::size_t i = 0; i < waypoints.size(); ++i) {
        const auto& [position, height] = waypoints[i];
        const Eigen::Vector3d point(position.x(), position.y(), heights == Heights::Kept ? height : 0);
        if (points.empty() || (point - points.back()).norm() > samePoint) {
            points.push_back(point);
            waypointIndices_.push_back(i);
        }
    }
    if (points.size() < 2)
        return;
    const Eigen::Vector3d first = 2 * points[0] - points[1];
    const Eigen::Vector3d last = 2 * points.back() - points[points.size() - 2];
    points.insert(points.begin(), first);
    points.push_back(last);

    distances_.push_back(0);
    for (std::size_t i = 0; i + 3 < points.size(); ++i) {
        const Span& span = spans_.emplace_back(makeSpan(points[i], points[i + 1], points[i + 2], points[i + 3]));
        for (std::size_t piece = 0; piece < piecesPerSpan; ++piece) {
            const double t = static_cast<double>(piece) / piecesPerSpan;
            distances_.push_back(distances_.back() + span.length(t, t + 1.0 / piecesPerSpan));
        }
    }
}

Eigen::Vector3d Path::pointAt(double distance) const
{
    const auto end = std::upper_bound(distances_.begin() + 1, distances_.end() - 1, distance);
    const auto piece = static_cast<std::size_t>(end - distances_.begin() - 1);
    const Span& span = spans_[piece / piecesPerSpan];
    const double from = static_cast<double>(piece % piecesPerSpan) / piecesPerSpan;
    const double to = from + 1.0 / piecesPerSpan;
    const double wanted = distance - distances_[piece];

    double t = from + (to - from) * wanted / (*end - distances_[piece]);
    for (int newton = 0; newton < 3 && span.speed(t) > 0; ++newton)
        t = std::clamp(t - (span.length(from, t) - wanted) / span.speed(t), from, to);
    return span.point(t);
}

std::vector<Eigen::Vector2d> Path::outline() const
{
    std::vector<Eigen::Vector2d> points;
    for (const Span& span : spans_)
        for (std::size_t piece = points.empty() ? 0 : 1; piece <= piecesPerSpan; ++piece)
            points.emplace_back(span.point(static_cast<double>(piece) / piecesPerSpan).head<2>());
    return points;
}

Path::Nearest Path::nearestTo(const Eigen::Vector2d& point) const
{
    const std::vector<Eigen::Vector2d> points = outline();
    Nearest nearest{points.front(), waypointIndices_[1]};
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Eigen::Vector2d candidate = nearestOn({points[i - 1], points[i]}, point);
        if ((candidate - point).squaredNorm() < (nearest.point - point).squaredNorm())
            nearest = {candidate, waypointIndices_[(i - 1) / piecesPerSpan + 1]};
    }
    return nearest;
}

} // namespace rhoscope
