#include "rhoscope/figure/clipping.h"

#include <algorithm>
#include <array>

namespace rhoscope::figure {
namespace {

/// One of the four half planes of a box.
struct Side {
    int axis;
    double limit;
    double inward;

    bool holds(const Eigen::Vector2d& point) const { return inward * (point[axis] - limit) >= 0; }

    /// Measured from the end that is nearer, since the other may be so far off that it has no digits to spare.
    Eigen::Vector2d crossing(Eigen::Vector2d a, Eigen::Vector2d b) const
    {
        if (std::abs(a[axis] - limit) > std::abs(b[axis] - limit))
            std::swap(a, b);
        Eigen::Vector2d point = a + (b - a) * ((limit - a[axis]) / (b[axis] - a[axis]));
        point[axis] = limit;
        return point;
    }
};

std::array<Side, 4> sidesOf(const Box& box)
{
    return {{{0, box.low.x(), 1}, {0, box.high.x(), -1}, {1, box.low.y(), 1}, {1, box.high.y(), -1}}};
}

bool clipSegment(Eigen::Vector2d& a, Eigen::Vector2d& b, const std::array<Side, 4>& sides)
{
    for (const Side& side : sides) {
        if (!side.holds(a) && !side.holds(b))
            return false;
        if (!side.holds(a))
            a = side.crossing(a, b);
        else if (!side.holds(b))
            b = side.crossing(a, b);
    }
    return true;
}

} // namespace

bool Box::contains(const Eigen::Vector2d& point) const
{
    return (point.array() >= low.array()).all() && (point.array() <= high.array()).all();
}

void Box::include(const Eigen::Vector2d& point)
{
    if (point.allFinite()) {
        low = low.cwiseMin(point);
        high = high.cwiseMax(point);
    }
}

std::vector<Polyline> clipLine(const Polyline& line, const Box& box)
{
    const std::array<Side, 4> sides = sidesOf(box);
    std::vector<Polyline> pieces;
    bool joined = false;
    for (std::size_t i = 1; i < line.size(); ++i) {
        Eigen::Vector2d a = line[i - 1];
        Eigen::Vector2d b = line[i];
        if (!(a - b).allFinite() || !clipSegment(a, b, sides)) {
            joined = false;
            continue;
        }
        if (!joined)
            pieces.push_back({a});
        pieces.back().push_back(b);
        joined = b == line[i];
    }
    return pieces;
}

Polyline clipPolygon(Polyline polygon, const Box& box)
{
    if (std::ranges::all_of(polygon, [&](const Eigen::Vector2d& corner) { return box.contains(corner); }))
        return polygon;
    if (!std::ranges::all_of(polygon, [](const Eigen::Vector2d& corner) { return (4 * corner).allFinite(); }))
        return {};

    // Sutherland and Hodgman's method.
    for (const Side& side : sidesOf(box)) {
        Polyline kept;
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            const Eigen::Vector2d& a = polygon[i];
            const Eigen::Vector2d& b = polygon[(i + 1) % polygon.size()];
            if (side.holds(a))
                kept.push_back(a);
            if (side.holds(a) != side.holds(b))
                kept.push_back(side.crossing(a, b));
        }
        polygon = std::move(kept);
    }
    return polygon;
}

Polyline thinByDistance(const Polyline& line, double tolerance)
{
    Polyline kept;
    for (std::size_t i = 0; i < line.size(); ++i)
        if (i == 0 || i + 1 == line.size() || (line[i] - kept.back()).squaredNorm() >= tolerance * tolerance)
            kept.push_back(line[i]);
    return kept;
}

Polyline thinByColumn(const Polyline& line, double width)
{
    Polyline kept;
    for (std::size_t first = 0; first < line.size();) {
        const double column = std::floor(line[first].x() / width);
        std::size_t lowest = first;
        std::size_t highest = first;
        std::size_t last = first;
        while (last + 1 < line.size() && std::floor(line[last + 1].x() / width) == column) {
            ++last;
            lowest = line[last].y() < line[lowest].y() ? last : lowest;
            highest = line[last].y() > line[highest].y() ? last : highest;
        }
        std::array<std::size_t, 4> chosen{first, std::min(lowest, highest), std::max(lowest, highest), last};
        std::for_each(chosen.begin(), std::unique(chosen.begin(), chosen.end()),
                      [&](std::size_t index) { kept.push_back(line[index]); });
        first = last + 1;
    }
    return kept;
}

} // namespace rhoscope::figure
