#include "rhoscope/estimation/innovation.h"

#include "rhoscope/models/angle.h"

namespace rhoscope::kit {

bool Innovation::compute(const GaussianState& state, const Eigen::VectorXd& point, const Measurements& measurements,
                         Derivatives derivatives)
{
    if (!measurements.expand(point, derivatives, rows_)) {
        rows_.clear();
        return false;
    }

    const auto count = static_cast<Index>(rows_.size());
    values_.resize(count);
    covariance_.setZero(count, count);
    for (Index a = 0; a < count; ++a) {
        const Combination& Ha = rows_[a].gradient;
        for (Index b = 0; b <= a; ++b) {
            const Combination& Hb = rows_[b].gradient;
            covariance_(a, b) = Ha.weights.dot(state.covariance(Ha.indices, Hb.indices).lazyProduct(Hb.weights));
        }
        covariance_(a, a) += rows_[a].noise;
        values_[a] = rows_[a].residual;
    }
    if (derivatives == Derivatives::Second)
        addSecondOrderTerms(state);

    factor_.compute(covariance_);
    whitened_ = factor_.matrixL().solve(values_);
    return factor_.info() == Eigen::Success && covariance_.allFinite() && whitened_.allFinite();
}

void Innovation::addSecondOrderTerms(const GaussianState& state)
{
    for (Index a = 0; a < values_.size(); ++a) {
        for (Index b = 0; b <= a; ++b) {
            const LocalMatrix P_ab = state.covariance(rows_[a].gradient.indices, rows_[b].gradient.indices);
            const LocalMatrix left = rows_[a].hessian.lazyProduct(P_ab);
            // tr(M_a P_ab M_b P_ba) is the sum of the products of the elements of M_a P_ab and of P_ab M_b.
            covariance_(a, b) += 0.5 * left.cwiseProduct(P_ab.lazyProduct(rows_[b].hessian)).sum();
            if (a == b)
                values_[a] -= 0.5 * left.trace();
        }
    }
}

double Innovation::logLikelihood() const
{
    const double halfLogDeterminant = factor_.matrixLLT().diagonal().array().log().sum();
    const auto count = static_cast<double>(values_.size());
    return -0.5 * squaredLength() - halfLogDeterminant - 0.5 * count * std::log(2 * models::pi);
}

Eigen::MatrixXd Innovation::whitenedGain(const GaussianState& state) const
{
    Eigen::MatrixXd W = Eigen::MatrixXd::Zero(state.size(), values_.size());
    for (Index a = 0; a < values_.size(); ++a)
        state.addProduct(rows_[a].gradient, W.col(a));
    factor_.matrixU().solveInPlace<Eigen::OnTheRight>(W);
    return W;
}

void Innovation::correct(GaussianState& state) const
{
    const Eigen::MatrixXd W = whitenedGain(state);
    state.mutableMean() += W * whitened_;
    state.subtractOuter(W);
}

void Innovation::correctCovariance(GaussianState& state) const
{
    state.subtractOuter(whitenedGain(state));
}

} // namespace rhoscope::kit
