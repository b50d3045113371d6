#pragma once

#include "rhoscope/figure/clipping.h"
#include "rhoscope/host/filter_handle.h"
#include "rhoscope/host/snapshot.h"

namespace rhoscope::figure {

/// The Mahalanobis radius that holds 95% of a Gaussian in two variables.
inline constexpr double radius95 = 2.447747;

/// Where a region that reaches infinity is cut off, in metres.
inline constexpr double horizon = 1e9;

/// Empty if the mean or the covariance is not finite.
Polyline ellipse95(const Eigen::Vector2d& mean, const Eigen::Matrix2d& covariance);

/// Either outline may be empty.
struct Region {
    Polyline ahead;
    Polyline behind; ///< where the depth is negative
};

/// A landmark's 95% region in its true shape: the ellipse in its depth coordinate and ray angle, taken to the plane
/// through the depth law. The anchor's uncertainty is folded into those two to first order.
Region region95(const LandmarkBelief& landmark, const DepthScale& scale);

} // namespace rhoscope::figure
