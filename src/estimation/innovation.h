#pragma once

#include "rhoscope/estimation/measurements.h"

#include <Eigen/Cholesky>

namespace rhoscope::kit {

/// The innovations of an update and their covariance S. With M_a the Hessian of row a, the second order subtracts
/// tr(M_a P) / 2 from innovation a and adds tr(M_a P M_b P) / 2 to S_ab (Parsley and Julier, section III).
class Innovation {
public:
    /// Expands the measurements about `point`, with the covariance of `state`. False if a prediction does not exist
    /// or S is not positive definite.
    bool compute(const GaussianState& state, const Eigen::VectorXd& point, const Measurements& measurements,
                 Derivatives derivatives);

    const std::vector<MeasurementRow>& rows() const { return rows_; }
    const Eigen::VectorXd& values() const { return values_; }
    double variance(Index row) const { return covariance_(row, row); }

    double squaredLength() const { return whitened_.squaredNorm(); }
    double logLikelihood() const;

    /// S^-1 v
    Eigen::VectorXd solve(const Eigen::VectorXd& v) const { return factor_.solve(v); }

    /// The Kalman update, in O(n^2 m): with S = L L' and W = P H' L^-T, x += W L^-1 innovation and P -= W W'.
    void correct(GaussianState& state) const;

    /// P -= W W' alone.
    void correctCovariance(GaussianState& state) const;

private:
    void addSecondOrderTerms(const GaussianState& state);
    Eigen::MatrixXd whitenedGain(const GaussianState& state) const;

    std::vector<MeasurementRow> rows_;
    Eigen::VectorXd values_;
    Eigen::MatrixXd covariance_; ///< its lower triangle
    Eigen::LLT<Eigen::MatrixXd> factor_{Eigen::MatrixXd()};
    Eigen::VectorXd whitened_;
};

} // namespace rhoscope::kit
