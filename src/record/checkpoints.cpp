#include "rhoscope/record/checkpoints.h"

#include <algorithm>

namespace rhoscope {

void Checkpoints::offer(std::size_t step, const FilterHandle& filter)
{
    if (!all_.empty() && (all_.back().step == step || std::chrono::steady_clock::now() < due_))
        return;

    // A dense covariance with some room to grow or, for a smoother, the sightings that go with so many states.
    const std::size_t states = filter->estimate().stateSize();
    api::RowBlock block;
    const std::size_t bytes =
        states * (filter->estimate().rowBlock(0, block) ? 500 : states * sizeof(double) * 5 / 4) + 4096;
    all_.push_back({step, filter, bytes});
    bytes_ += bytes;

    constexpr std::size_t fewest = 4;
    if (bytes_ > budgetBytes_ && all_.size() > fewest)
        thin();
    due_ = std::chrono::steady_clock::now() + spacing_;
}

void Checkpoints::pin(std::size_t step, const FilterHandle& filter)
{
    all_.push_back({step, filter, 0, true});
}

void Checkpoints::thin()
{
    std::vector<Checkpoint> kept;
    bytes_ = 0;
    for (std::size_t i = 0; i < all_.size(); ++i) {
        if (i % 2 != 0 && !all_[i].pinned)
            continue;
        bytes_ += all_[i].bytes;
        kept.push_back(std::move(all_[i]));
    }
    all_ = std::move(kept);
    spacing_ *= 2;
}

const Checkpoints::Checkpoint& Checkpoints::before(std::size_t step) const
{
    return *std::prev(std::ranges::upper_bound(all_, step, {}, &Checkpoint::step));
}

} // namespace rhoscope
