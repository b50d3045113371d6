#pragma once

#include "pyramid.h"

namespace rhoscope::vision {

/// How a corner looked in one frame. Later frames are held against that, and not against the one before, so that their
/// errors do not add up.
///
/// The greys I about a place p are taken to be those of the stored square T under an affine warp A:
///
///     I(p + A x) = gain T(x) + offset + a Txx(x) + b Txy(x) + c Tyy(x)
///
/// The last three terms are a blur in any direction, to first order. All five unknowns on the right are projected out
/// once, and p and A are found by inverse composition (Baker and Matthews, 2004).
class CornerLook {
public:
    CornerLook(const Pyramid& frame, const Point& centre);

    /// The gradients' strength in their weakest direction over that in their strongest. Near zero on an edge.
    float roundness() const { return roundness_; }

    struct Placement {
        Point place;
        Warp warp;
        float correlation = -1; ///< with the stored square, blurred as fits best
    };
    /// Starts from the guesses. The warp stays near its guess in whatever the greys leave open.
    Placement fit(const Pyramid& frame, const Point& place, const Warp& warp) const;

private:
    int side_;
    Eigen::VectorXf weights_;
    Eigen::Matrix<float, Eigen::Dynamic, 5> looks_;     ///< orthonormal: the offset, T, and the blurs
    Eigen::Matrix<float, Eigen::Dynamic, 6> gradients_; ///< by the place, then by the warp's columns
    /// How firmly the warp is held to its guess, and the inverse of the information with that.
    struct Hold {
        float stiffness = 0;
        Eigen::Matrix<float, 6, 6> covariance;
    };
    Hold loose_;
    Hold firm_; ///< for a frame of another sharpness, whose blur would pass for a stretch
    float roundness_ = 0;
};

} // namespace rhoscope::vision
