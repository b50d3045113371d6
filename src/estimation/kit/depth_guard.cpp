#include "rhoscope/estimation/depth_guard.h"

#include "rhoscope/estimation/workspace.h"
#include "rhoscope/models/gaussian.h"

#include <Eigen/Core>

#include <cstddef>
#include <optional>
#include <vector>

namespace rhoscope::kit {

namespace {

/// A guard is shared, and this keeps its memory from one step to the next.
Eigen::Map<Eigen::VectorXd> zerosFor(const GaussianState& state)
{
    thread_local PaddedColumns zeros;
    zeros.resize(state.size(), 1);
    zeros[0].setZero();
    return zeros[0];
}

} // namespace

// With phi a one at each of the indices, sigma^2 = phi'P phi and k = P phi / sigma: equations::truncated().
bool truncateSum(GaussianState& state, std::span<const Index> indices, double bound)
{
    auto k = zerosFor(state);
    for (const Index index : indices)
        state.addColumn(index, 1, k);

    models::Gaussian sum;
    for (const Index index : indices) {
        sum.mean += state.mean()[index];
        sum.variance += k[index];
    }
    if (!(sum.variance > 0))
        return false;

    const models::StandardCut cut = models::cutStandardGaussian((bound - sum.mean) / sum.sigma());
    k /= sum.sigma();
    state.mutableMean() += cut.mean * k;
    state.addOuter(k, -cut.varianceLoss);
    return true;
}

void TranslateGuard::apply(GaussianState& state, const GuardedDepths& depths) const
{
    auto n = zerosFor(state);
    for (const Index index : depths.indices) {
        if (depths.offends(state, index)) {
            n[index] = depths.target() - state.mean()[index];
            // Assigned, because adding n could round to just under the target and offend again.
            state.mutableMean()[index] = depths.target();
        }
    }
    state.addOuter(n, 1);
}

void TruncateGuard::apply(GaussianState& state, const GuardedDepths& depths) const
{
    constexpr std::size_t cutsPerDepth = 10;
    for (std::size_t cuts = 0; cuts < cutsPerDepth * depths.indices.size(); ++cuts) {
        std::optional<Index> worst;
        double worstSigmas = 0;
        for (const Index index : depths.indices) {
            const models::Gaussian depth = state.marginal(index);
            const double sigmas = (depths.target() - depth.mean) / depth.sigma();
            if (depth.variance > 0 && sigmas > worstSigmas) {
                worst = index;
                worstSigmas = sigmas;
            }
        }
        if (!worst)
            return;
        truncateSum(state, {&*worst, 1}, depths.bound);
    }
}

void JointTruncateGuard::apply(GaussianState& state, const GuardedDepths& depths) const
{
    thread_local std::vector<Index> offenders;
    offenders.clear();
    offenders.reserve(depths.indices.size());
    for (const Index index : depths.indices)
        if (depths.offends(state, index))
            offenders.push_back(index);
    truncateSum(state, offenders, depths.bound * static_cast<double>(offenders.size()));
}

} // namespace rhoscope::kit
