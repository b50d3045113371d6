#pragma once

#include "rhoscope/estimation/gaussian_state.h"

#include <span>
#include <string_view>

namespace rhoscope::kit {

/// The depth coordinates of a state that must stay above a bound.
struct GuardedDepths {
    std::span<const Index> indices;
    double bound = 0;

    double target() const { return bound + models::guardMargin; }
    bool offends(const GaussianState& state, Index index) const { return state.mean()[index] < target(); }
};

/// What is done after an update that leaves a depth on the wrong side. A guard holds no state of its own.
class DepthGuard {
public:
    virtual ~DepthGuard() = default;

    virtual std::string_view name() const = 0;

    /// If so, the filter keeps the state from before each update, and restores it in place of calling apply().
    virtual bool undoesUpdate() const { return false; }

    /// Called when at least one depth offends.
    virtual void apply(GaussianState& state, const GuardedDepths& depths) const = 0;
};

/// x += n and P += n n', where n takes each offender to the target (Parsley and Julier, section IV-B).
class TranslateGuard final : public DepthGuard {
public:
    std::string_view name() const override { return "translate"; }
    void apply(GaussianState& state, const GuardedDepths& depths) const override;
};

/// Cuts the Gaussian of the worst offender at the bound, and repeats until none is left.
class TruncateGuard final : public DepthGuard {
public:
    std::string_view name() const override { return "truncate"; }
    void apply(GaussianState& state, const GuardedDepths& depths) const override;
};

/// One cut of the sum of the offenders (section IV-A, read literally). It can leave some of them negative.
class JointTruncateGuard final : public DepthGuard {
public:
    std::string_view name() const override { return "truncate-joint"; }
    void apply(GaussianState& state, const GuardedDepths& depths) const override;
};

/// Throws the update away: the workaround that Tully et al. show going blind.
class SkipGuard final : public DepthGuard {
public:
    std::string_view name() const override { return "skip"; }
    bool undoesUpdate() const override { return true; }
    void apply(GaussianState& /*state*/, const GuardedDepths& /*depths*/) const override {}
};

/// Conditions the state on the sum of `indices` being above `bound`, keeping two moments. False if that sum is certain.
bool truncateSum(GaussianState& state, std::span<const Index> indices, double bound);

} // namespace rhoscope::kit
