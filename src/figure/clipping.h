#pragma once

#include <Eigen/Core>

#include <vector>

// A diverged estimate goes far beyond what a painter can take, and vector files are written without clipping, so
// geometry is cut to the view here, in doubles.
namespace rhoscope::figure {

using Polyline = std::vector<Eigen::Vector2d>;

struct Box {
    Eigen::Vector2d low = Eigen::Vector2d::Constant(std::numeric_limits<double>::infinity());
    Eigen::Vector2d high = -low;

    bool isEmpty() const { return !(low.x() <= high.x()); }
    bool contains(const Eigen::Vector2d& point) const;
    Eigen::Vector2d size() const { return high - low; }
    Eigen::Vector2d centre() const { return (low + high) / 2; }
    Polyline corners() const { return {low, {high.x(), low.y()}, high, {low.x(), high.y()}}; }
    Box grown(double margin) const { return {low.array() - margin, high.array() + margin}; }

    /// Passes over a point that is not finite.
    void include(const Eigen::Vector2d& point);
};

/// The pieces of a line that lie in the box. A point that is not finite is a gap.
std::vector<Polyline> clipLine(const Polyline& line, const Box& box);

/// The part of a polygon that lies in the box. Empty if a corner is not finite.
Polyline clipPolygon(Polyline polygon, const Box& box);

/// Without the points that lie within `tolerance` of the last one kept. The ends stay.
Polyline thinByDistance(const Polyline& line, double tolerance);

/// Of a line with rising x: the first, lowest, highest and last point of each column of that width.
Polyline thinByColumn(const Polyline& line, double width);

} // namespace rhoscope::figure
