#include "rhoscope/estimation/depth_likelihood.h"

#include "rhoscope/estimation/innovation.h"
#include "rhoscope/models/gaussian.h"

#include <Eigen/Core>

#include <cstddef>
#include <limits>

namespace rhoscope::kit {

bool likelihoodAlong(GaussianState state, const Combination& depth, const Measurements& measurements,
                     std::span<const double> values, std::span<double> logLikelihoods)
{
    const models::Gaussian prior = state.marginal(depth);
    if (!(prior.variance > 0))
        return false;

    // P phi, by which the state is conditioned on phi'x: equations::conditioned().
    Eigen::VectorXd withDepth = Eigen::VectorXd::Zero(state.size());
    state.addProduct(depth, withDepth);
    state.addOuter(withDepth, -1 / prior.variance);

    JointInnovation innovation;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const Eigen::VectorXd point = state.mean() + withDepth * ((values[i] - prior.mean) / prior.variance);
        logLikelihoods[i] = innovation.compute(state, point, measurements, Derivatives::Second)
                                ? innovation.logLikelihood()
                                : -std::numeric_limits<double>::infinity();
    }
    return true;
}

} // namespace rhoscope::kit
