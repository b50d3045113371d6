// The iterated update lowers
//
//     c(x) = r(x)' R^-1 r(x) + (x - x0)' P^-1 (x - x0)
//
// but P is singular, since anchors copy the pose. Every iterate is x0 + P w for some w, so w is carried beside x and
// the prior's term is w'(x - x0). A full Gauss-Newton step from x (Tully et al., eq. 7) ends at
//
//     w = H' S^-1 (r(x) + H (x - x0))
//
// and a shorter one lies on the line to it, in x and in w alike.

#include "rhoscope/estimation/update_rule.h"

namespace rhoscope::kit {
namespace {

constexpr int maxIterations = 20;
constexpr int maxHalvings = 30;
constexpr double costTolerance = 1e-6;

struct Iterate {
    Eigen::VectorXd shift; ///< x - x0
    Eigen::VectorXd w;
    double cost = 0;
};

double measurementCost(const std::vector<MeasurementRow>& rows)
{
    double cost = 0;
    for (const MeasurementRow& row : rows)
        cost += row.residual * row.residual / row.noise;
    return cost;
}

/// `innovation` is expanded about `from`. The cost is left for the line search to find.
Iterate fullStep(const GaussianState& state, const Innovation& innovation, const Iterate& from)
{
    Eigen::VectorXd target = innovation.values();
    for (Index a = 0; a < target.size(); ++a) {
        const Combination& H = innovation.rows()[a].gradient;
        target[a] += H.weights.dot(from.shift(H.indices));
    }
    const Eigen::VectorXd multipliers = innovation.solve(target);

    Iterate result{Eigen::VectorXd::Zero(state.size()), Eigen::VectorXd::Zero(state.size())};
    for (Index a = 0; a < target.size(); ++a) {
        const Combination& H = innovation.rows()[a].gradient;
        result.w(H.indices) += multipliers[a] * H.weights;
    }
    for (Index i = 0; i < state.size(); ++i)
        if (result.w[i] != 0)
            state.addColumn(i, result.w[i], result.shift);
    return result;
}

struct LineSearch {
    Iterate iterate;
    double fraction;
};

/// Empty if no share of the step is acceptable.
std::optional<LineSearch> searchLine(const Measurements& measurements, const Eigen::VectorXd& origin,
                                     const Iterate& from, const Iterate& to, bool backtracking)
{
    std::vector<MeasurementRow> rows;
    for (int halvings = 0; halvings <= (backtracking ? maxHalvings : 0); ++halvings) {
        const double fraction = std::ldexp(1.0, -halvings);
        Iterate trial{from.shift + fraction * (to.shift - from.shift), from.w + fraction * (to.w - from.w)};
        if (!measurements.expand(origin + trial.shift, Derivatives::First, rows))
            continue;
        trial.cost = measurementCost(rows) + trial.w.dot(trial.shift);
        if (trial.cost < from.cost || !backtracking)
            return LineSearch{std::move(trial), fraction};
    }
    return std::nullopt;
}

} // namespace

bool KalmanUpdate::apply(GaussianState& state, const Measurements& /*measurements*/, const Innovation& innovation,
                         const IterationCallback& /*onIteration*/) const
{
    innovation.correct(state);
    return true;
}

std::optional<double> IteratedUpdate::initialCost(const Innovation& innovation) const
{
    return measurementCost(innovation.rows());
}

bool IteratedUpdate::apply(GaussianState& state, const Measurements& measurements, const Innovation& innovation,
                           const IterationCallback& onIteration) const
{
    const Eigen::VectorXd origin = state.mean();
    const Eigen::VectorXd zero = Eigen::VectorXd::Zero(state.size());
    Iterate current{zero, zero, measurementCost(innovation.rows())};
    Innovation expansion = innovation;

    for (int iteration = 0; iteration < maxIterations; ++iteration) {
        auto found = searchLine(measurements, origin, current, fullStep(state, expansion, current), backtracking_);
        if (!found)
            break;
        const double change = std::abs(current.cost - found->iterate.cost);
        const double length = (found->iterate.shift - current.shift).norm();
        current = std::move(found->iterate);

        state.mutableMean() = origin + current.shift;
        if (!expansion.compute(state, state.mean(), measurements, Derivatives::First)) {
            state.mutableMean() = origin;
            return false;
        }
        if (onIteration)
            onIteration({current.cost, length, found->fraction});
        if (change < costTolerance)
            break;
    }
    expansion.correctCovariance(state);
    return true;
}

} // namespace rhoscope::kit
