// The Kalman update (Tully et al., eq. 3), with the second-order terms in brackets (Parsley and Julier, section III):
//
//     v_a = z_a - h_a(x)       [ - tr(M_a P) / 2 ]
//     S   = H P H' + R         [ + tr(M_a P M_b P) / 2 in S_ab ]
//     K   = P H' S^-1          x += K v          P -= K H P
//
// K is never formed. With S = L L' and W = P H' L^-T,
//
//     K v = W (L^-1 v)         K H P = W W'
//
// equations.h has these in plain Eigen, and tuned/innovation_steps.cpp the loops of each step.

#include "rhoscope/estimation/innovation.h"

#include "rhoscope/models/angle.h"

#include <cmath>

namespace rhoscope::kit {

bool JointInnovation::compute(const GaussianState& state, const VectorView& point, const Measurements& measurements,
                              Derivatives derivatives)
{
    const bool exists = rows_.expand(measurements, point, derivatives);
    vectors_.resize(size(), VectorCount);
    if (!exists)
        return false;

    for (Index a = 0; a < size(); ++a)
        vectors_[Values][a] = rows()[a].residual;
    constexpr Index panelRows = 128;
    gain_.resize(state.size(), size() + 1);
    covariance_.resize(size(), size());
    for (Index first = 0; first < size(); first += panelRows) {
        const Panel panel{first, std::min(first + panelRows, size())};
        findCrossCovariance(state, panel); // P H'
        findCovariance(panel);             // S = H P H' + R
        if (derivatives == Derivatives::Second) {
            findCurvature(panel);
            subtractCurvatureMean(panel);  // v_a -= tr(M_a P) / 2
            addCurvatureCovariance(panel); // S_ab += tr(M_a P M_b P) / 2
        }
    }
    if (!factorise()) // S = L L'
        return false;

    vectors_[Whitened] = vectors_[Values];
    whiten(vectors_.data(Whitened));
    return std::isfinite(vectors_[Whitened].sum());
}

void JointInnovation::solve(Eigen::Ref<Eigen::VectorXd> v) const
{
    whiten(v.data());
    substituteBack(v);
}

double JointInnovation::logLikelihood() const
{
    return -0.5 * squaredLength() - halfLogDeterminant() - 0.5 * static_cast<double>(size()) * std::log(2 * models::pi);
}

void JointInnovation::correct(GaussianState& state)
{
    correctCovariance(state);
    state.mutableMean() += findCorrection(); // x += W L^-1 v
}

void JointInnovation::correctCovariance(GaussianState& state)
{
    whitenCrossCovariance();            // W = P H' L^-T
    state.subtractOuter(gain_, size()); // P -= W W'
}

} // namespace rhoscope::kit
