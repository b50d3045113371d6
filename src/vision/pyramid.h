#pragma once

#include "frames.h"

#include <Eigen/Core>

#include <vector>

namespace rhoscope::vision {

using Point = Eigen::Vector2f;
using Warp = Eigen::Matrix2f;
/// Greys by x, then y.
using Plane = Eigen::ArrayXXf;

/// A frame, halved again and again. The pixel p of one level is 2 p in the one before.
///
/// What is measured in pixels must not depend on the camera's resolution. So corners are found and followed in the
/// working level, which is within a halving of 320 by 240, and placed in level 0, which is at most one finer.
class Pyramid {
public:
    /// Keeps its memory from frame to frame.
    void build(const GreyImage& frame);

    const Plane& operator[](int level) const { return levels_[level]; }
    int working() const { return working_; }
    int top() const { return static_cast<int>(levels_.size()) - 1; }
    /// A pixel of the working level, in those of level 0.
    float unit() const { return static_cast<float>(1 << working_); }
    /// A pixel of level 0, in those of the frame.
    int reduction() const { return reduction_; }

    bool contains(const Point& point, float margin) const
    {
        return point.x() >= margin && point.y() >= margin && point.x() + margin + 1 <= levels_[0].rows() &&
               point.y() + margin + 1 <= levels_[0].cols();
    }

private:
    std::vector<Plane> levels_;
    int working_ = 0;
    int reduction_ = 1;
};

/// Fills a square with the greys at centre + warp * offset. Beyond the plane, its edge goes on.
void sampleSquare(const Plane& plane, const Point& centre, const Warp& warp, int side, float* square);

} // namespace rhoscope::vision
