#pragma once

#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/state_layer.h"

#include <cstddef>
#include <span>
#include <vector>

namespace rhoscope::kit {

/// The Gaussian of one pass over a history: a planar pose, and anchored landmarks that are numbered as they are added.
/// One that will not be sighted again can leave it, so that a pass pays only for those that will.
class DeviationState {
public:
    static constexpr Index landmarkSize = 4;
    /// Of a landmark in whole().
    static Index wholeOffset(std::size_t landmark) { return 3 + landmarkSize * static_cast<Index>(landmark); }

    GaussianState& state() { return state_; }
    const GaussianState& state() const { return state_; }
    /// Of one that has not left.
    Index offsetOf(std::size_t landmark) const { return offsets_[landmark]; }

    /// As a function of the pose.
    void add(const LocalVector& value, const LocalMatrix& J_landmark_pose, const LocalMatrix& noise);
    /// Marginalises it out. whole() can then not be had.
    void drop(std::size_t landmark);
    /// Makes it passive, once enough others are waiting for that.
    void retire(std::size_t landmark);

    GaussianState whole() const;

private:
    struct Retired {
        StateLayer states;
        std::vector<std::size_t> landmarks;
    };

    Index proxyCount() const { return layers_.empty() ? 0 : layers_.back().states.proxies().block.size; }
    void layOut();

    GaussianState state_{Eigen::Vector3d::Zero()};
    std::vector<Index> offsets_;       ///< by landmark
    std::vector<std::size_t> present_; ///< in the order of the state, after the pose and the proxies
    std::vector<std::size_t> waiting_;
    std::vector<Retired> layers_;
};

} // namespace rhoscope::kit
