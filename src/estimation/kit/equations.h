#pragma once

// The kit's equations as the papers print them, on whole matrices. The filters run the code that each names, which
// does the same in O(n^2) or less by skipping zeros; tests/estimation holds that code to these on random inputs.
//
// H has a row for each measured number, M_a is the Hessian of row a, R is the noise, and v is z - h(x).

#include "rhoscope/models/angle.h"
#include "rhoscope/models/gaussian.h"

#include <Eigen/Core>
#include <Eigen/LU>

#include <cmath>
#include <iterator>
#include <vector>

namespace rhoscope::kit::equations {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

struct Moments {
    VectorXd x;
    MatrixXd P;
};

/// The covariance of a function of the state, with the Jacobian G and independent noise Q: a prediction, a new landmark
/// (Parsley and Julier, eq. 4) or a conversion (below their eq. 6). GaussianState::transform(), append() and shear().
inline MatrixXd propagated(const MatrixXd& P, const MatrixXd& G, const MatrixXd& Q)
{
    return G * P * G.transpose() + Q;
}

/// S (Tully et al., within eq. 3). JointInnovation::findCovariance().
inline MatrixXd innovationCovariance(const MatrixXd& P, const MatrixXd& H, const MatrixXd& R)
{
    return H * P * H.transpose() + R;
}

/// What the second order subtracts from v (Parsley and Julier, section III). JointInnovation::subtractCurvatureMean().
inline VectorXd curvatureMean(const MatrixXd& P, const std::vector<MatrixXd>& M)
{
    return VectorXd::NullaryExpr(std::ssize(M), [&](Index a) { return (M[a] * P).trace() / 2; });
}

/// What the second order adds to S (the same section). JointInnovation::addCurvatureCovariance().
inline MatrixXd curvatureCovariance(const MatrixXd& P, const std::vector<MatrixXd>& M)
{
    return MatrixXd::NullaryExpr(std::ssize(M), std::ssize(M),
                                 [&](Index a, Index b) { return (M[a] * P * M[b] * P).trace() / 2; });
}

/// K (Tully et al., above eq. 6). The filters never form it: see JointInnovation::correct().
inline MatrixXd kalmanGain(const MatrixXd& P, const MatrixXd& H, const MatrixXd& S)
{
    return P * H.transpose() * S.inverse();
}

/// Tully et al., eq. 3; with the second order in v and S, Parsley and Julier, section III. JointInnovation::correct().
inline Moments kalmanUpdate(const Moments& prior, const MatrixXd& H, const VectorXd& v, const MatrixXd& S)
{
    const MatrixXd K = kalmanGain(prior.P, H, S);
    return {prior.x + K * v, prior.P - K * H * prior.P};
}

/// JointInnovation::squaredLength(). The gate takes it of one sighting's own rows: squaredLengthOf().
inline double squaredMahalanobis(const VectorXd& v, const MatrixXd& S)
{
    return v.dot(S.inverse() * v);
}

/// The log of the density by which a run fails (Parsley and Julier, section VI). JointInnovation::logLikelihood().
inline double logLikelihood(const VectorXd& v, const MatrixXd& S)
{
    return -(squaredMahalanobis(v, S) + std::log((2 * models::pi * S).determinant())) / 2;
}

/// c(x), with v taken at x (Tully et al., eq. 2). IteratedUpdate, which allows a singular P too.
inline double iteratedCost(const Moments& prior, const VectorXd& x, const VectorXd& v, const MatrixXd& R)
{
    return squaredMahalanobis(v, R) + squaredMahalanobis(x - prior.x, prior.P);
}

/// The iterate after x, with H and v taken at x, for the share gamma of a step (Tully et al., eq. 6). IteratedUpdate.
inline VectorXd gaussNewtonStep(const Moments& prior, const VectorXd& x, const MatrixXd& H, const VectorXd& v,
                                const MatrixXd& R, double gamma)
{
    const MatrixXd information = H.transpose() * R.inverse() * H + prior.P.inverse();
    return x + gamma * information.inverse() * (H.transpose() * R.inverse() * v + prior.P.inverse() * (prior.x - x));
}

/// The moments given that phi'x is above `bound` (Parsley and Julier, section IV-A). truncateSum().
inline Moments truncated(const Moments& prior, const VectorXd& phi, double bound)
{
    const double sigma = std::sqrt(phi.dot(prior.P * phi));
    const double alpha = (bound - phi.dot(prior.x)) / sigma;
    const models::Gaussian standard{0, 1};
    const double lambda = standard.density(alpha) / (1 - standard.probabilityBelow(alpha));
    const VectorXd k = prior.P * phi / sigma;
    return {prior.x + lambda * k, prior.P - lambda * (lambda - alpha) * k * k.transpose()};
}

/// By n, which takes each offending depth to epsilon (Parsley and Julier, section IV-B). TranslateGuard.
inline Moments translated(const Moments& prior, const VectorXd& n)
{
    return {prior.x + n, prior.P + n * n.transpose()};
}

/// The moments given that phi'x is `value`. likelihoodAlong().
inline Moments conditioned(const Moments& prior, const VectorXd& phi, double value)
{
    const VectorXd k = prior.P * phi / phi.dot(prior.P * phi);
    return {prior.x + k * (value - phi.dot(prior.x)), prior.P - k * phi.transpose() * prior.P};
}

/// How far the innovations of the rows `own` are from what those of `others` predict for them. findDissenters().
inline double squaredDissent(const VectorXd& v, const MatrixXd& S, const std::vector<Index>& own,
                             const std::vector<Index>& others)
{
    const MatrixXd regression = S(own, others) * S(others, others).inverse();
    return squaredMahalanobis(v(own) - regression * v(others), S(own, own) - regression * S(others, own));
}

/// Of two squares of grey levels. Patch::search().
inline double normalisedCorrelation(const Eigen::ArrayXXd& a, const Eigen::ArrayXXd& b)
{
    const Eigen::ArrayXXd da = a - a.mean();
    const Eigen::ArrayXXd db = b - b.mean();
    return (da * db).sum() / std::sqrt(da.square().sum() * db.square().sum());
}

} // namespace rhoscope::kit::equations
