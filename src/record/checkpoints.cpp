#include "rhoscope/record/checkpoints.h"

#include "rhoscope/api/belief.h"

#include <algorithm>

namespace rhoscope {
namespace {

/// A dense covariance with some room to grow or, for a smoother, the sightings that go with so many states.
std::size_t bytesOf(FilterHandle& filter)
{
    constexpr std::size_t rest = 4096;
    if (const auto* active = filter.extension<api::ActiveLandmarks>(); active && active->hasPassive())
        return active->cloneBytes() + rest;
    const std::size_t states = filter->estimate().stateSize();
    api::RowBlock block;
    return states * (filter->estimate().rowBlock(0, block) ? 500 : states * sizeof(double) * 5 / 4) + rest;
}

} // namespace

void Checkpoints::offer(std::size_t step, const FilterHandle& filter)
{
    if (!all_.empty() && (all_.back().step == step || std::chrono::steady_clock::now() < due_))
        return;

    Checkpoint& taken = all_.emplace_back(Checkpoint{step, filter, 0});
    bytes_ += taken.bytes = bytesOf(taken.filter);

    constexpr std::size_t fewest = 2;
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
