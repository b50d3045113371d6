#pragma once

#include "rhoscope/host/filter_handle.h"

#include <chrono>
#include <vector>

namespace rhoscope {

/// Clones of a filter along a run, spaced by the time that it took to get from one to the next. When they outgrow
/// their budget, every other one goes. Where they fall changes how long a replay takes, and never what it gives.
class Checkpoints {
public:
    struct Checkpoint {
        std::size_t step; ///< the first that the filter has not yet taken
        FilterHandle filter;
        std::size_t bytes;
        bool pinned = false;
    };

    Checkpoints() = default;
    Checkpoints(std::chrono::microseconds spacing, std::size_t budgetBytes)
        : spacing_(spacing), budgetBytes_(budgetBytes)
    {
    }

    /// Called before each step. The first offer is always taken.
    void offer(std::size_t step, const FilterHandle& filter);

    /// Takes one that never goes, where the filter was changed and so cannot be replayed from earlier.
    void pin(std::size_t step, const FilterHandle& filter);

    /// The last one from which `step` can be reached.
    const Checkpoint& before(std::size_t step) const;

    std::size_t size() const { return all_.size(); }

private:
    void thin();

    std::vector<Checkpoint> all_;
    std::chrono::microseconds spacing_{};
    std::size_t budgetBytes_ = 0;
    std::size_t bytes_ = 0;
    std::chrono::steady_clock::time_point due_;
};

} // namespace rhoscope
