#pragma once

#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/landmark_map.h"
#include "rhoscope/estimation/planar_map.h"
#include "rhoscope/estimation/workspace.h"

#include <Eigen/Core>

namespace rhoscope::kit {

/// The update by one bearing of an inverse-depth landmark, with nothing linearised along that depth.
///
/// The bearing depends on five variables y = T x: the anchor less the vehicle's position, rho, the ray's angle and
/// the heading. Given rho it is nearly linear in the other four, so each node of a grid over rho is a second-order
/// Kalman update with a weight. With C = P T', the mixture of those updates has the moments
///
///     x + C w        P - C L C'
///
/// where w is the mean of the nodes' own w, and L the mean of their own L less the covariance of their w.
class DepthQuadrature {
public:
    struct Fit {
        double logLikelihood;
        double squaredDistance; ///< of the best node from the prior and the bearing together
    };

    Fit integrate(const PlanarMap& map, const Sighting& sighting);
    /// By the sighting that was integrated last.
    void correct(GaussianState& state);

private:
    static constexpr int size = 5;
    using Vector = Eigen::Matrix<double, size, 1>;
    using Matrix = Eigen::Matrix<double, size, size>;
    class Conditional;

    PaddedColumns columns_; ///< C, and then C L
    Vector w_;
    Matrix L_;
};

} // namespace rhoscope::kit
