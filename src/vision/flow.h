#pragma once

#include "pyramid.h"

namespace rhoscope::vision {

/// How a small part of one frame moves to the next.
struct LocalMotion {
    Point shift = Point::Zero();
    Warp warp = Warp::Identity();
};

struct Flow {
    Point shift = Point::Zero();
    float correlation = -1;
};

/// Follows a point by Lucas and Kanade's method, from level `top` down to the working level, whatever the gain and the
/// offset of the greys. The guess's warp is taken as it is.
Flow followPoint(const Pyramid& before, const Pyramid& after, const Point& point, const LocalMotion& guess, int top);

/// The shift of the whole frame, by trying all up to a third of its size in the top level.
Point wholeShift(const Pyramid& before, const Pyramid& after);

/// The motion anywhere in a frame, from the shifts of the points nearby.
class FlowField {
public:
    void add(const Point& point, const Point& shift);
    std::size_t size() const { return x_.size(); }

    /// A robust affine fit, in which points farther than about `reach` count little. One at `point` itself is left out.
    LocalMotion at(const Point& point, float reach) const;

private:
    std::vector<float> x_;
    std::vector<float> y_;
    std::vector<float> shiftX_;
    std::vector<float> shiftY_;
};

} // namespace rhoscope::vision
