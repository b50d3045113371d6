#pragma once

#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/measurements.h"
#include "rhoscope/estimation/workspace.h"

#include <Eigen/Core>

#include <algorithm>
#include <iterator>
#include <span>
#include <vector>

namespace rhoscope::kit {

/// The innovations of an update and their covariance S. With M_a the Hessian of row a, the second order subtracts
/// tr(M_a P) / 2 from innovation a and adds tr(M_a P M_b P) / 2 to S_ab (Parsley and Julier, section III).
class JointInnovation {
public:
    /// Expands the measurements about `point`, with the covariance of `state`. False if a prediction does not exist
    /// or S is not positive definite.
    bool compute(const GaussianState& state, const VectorView& point, const Measurements& measurements,
                 Derivatives derivatives);

    /// Empty if a prediction does not exist.
    std::span<const MeasurementRow> rows() const { return rows_.all(); }
    Index size() const { return std::ssize(rows()); }
    Eigen::Map<const Eigen::VectorXd> values() const { return vectors_[Values]; }
    double covariance(Index a, Index b) const { return covariance_.data(std::min(a, b))[std::max(a, b)]; }
    /// A column of P H', until the state has been corrected.
    Eigen::Map<const Eigen::VectorXd> crossCovariance(Index row) const { return gain_[row]; }

    /// v' S^-1 v
    double squaredLength() const { return vectors_[Whitened].squaredNorm(); }
    double logLikelihood() const;
    /// v becomes S^-1 v
    void solve(Eigen::Ref<Eigen::VectorXd> v) const;

    // Each of these uses up what compute() found.
    /// The Kalman update, in O(n^2 m): with S = L L' and W = P H' L^-T, x += W L^-1 innovation and P -= W W'.
    void correct(GaussianState& state);
    /// P -= W W' alone.
    void correctCovariance(GaussianState& state);

private:
    enum VectorSlot { Values, Whitened, VectorCount }; ///< v, and L^-1 v

    /// One variable of a row's Hessian: a state, less the state `origin` if it is relative.
    struct HessianVariable {
        Index state;
        Index origin;
    };

    /// Consecutive rows. The work is done a panel at a time, so that its memory does not grow with their square.
    struct Panel {
        Index first;
        Index end;
    };

    void gatherColumns(const GaussianState& state, Panel panel);
    void findCrossCovariance(const GaussianState& state, Panel panel);
    void findCovariance(Panel panel);

    void findCurvature(Panel panel);
    void numberVariables(Panel panel);
    void foldColumns(Panel panel);
    void subtractCurvatureMean(Panel panel);
    void addCurvatureCovariance(Panel panel);
    void addCurvatureBelow(Panel panel);

    bool factorise();
    /// v becomes L^-1 v
    void whiten(double* v) const;
    /// v becomes L^-T v
    void substituteBack(Eigen::Ref<Eigen::VectorXd>& v) const;
    double halfLogDeterminant() const;
    void whitenCrossCovariance();
    Eigen::Map<Eigen::VectorXd> findCorrection();

    Rows rows_;
    PaddedColumns gathered_;              ///< the columns of P that the rows of a panel touch
    std::vector<const double*> columnOf_; ///< by state, or null
    PaddedColumns gain_;                  ///< P H', and then W; in one more column, the correction

    PaddedColumns covariance_; ///< the lower triangle of S
    PaddedColumns factor_;     ///< L
    PaddedColumns vectors_;    ///< by VectorSlot
    ColumnSum sum_;

    // Of the second order, in the terms of findCurvature().
    std::vector<HessianVariable> variables_;
    std::vector<Index> firstVariable_; ///< by row, from the panel on
    PaddedColumns folded_;             ///< columns of T P
    PaddedColumns curved_;             ///< A
};

/// Its name in release 0.1, kept for plugins. api::Innovation is another thing: the report of one sighting.
using Innovation = JointInnovation;

} // namespace rhoscope::kit
