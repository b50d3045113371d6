#include "rhoscope/estimation/deviation_state.h"

#include "rhoscope/estimation/planar_map.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace rhoscope::kit {

namespace {

void listRun(Index first, Index count, std::vector<Index>& list)
{
    for (Index i = 0; i < count; ++i)
        list.push_back(first + i);
}

} // namespace

void DeviationState::add(const LocalVector& value, const LocalMatrix& J_landmark_pose, const LocalMatrix& noise)
{
    present_.push_back(offsets_.size());
    offsets_.push_back(state_.append(PlanarMap::poseBlock, value, J_landmark_pose, noise).offset);
}

void DeviationState::layOut()
{
    for (std::size_t i = 0; i < present_.size(); ++i)
        offsets_[present_[i]] = wholeOffset(i) + proxyCount();
}

void DeviationState::drop(std::size_t landmark)
{
    state_.remove({offsets_[landmark], landmarkSize});
    std::erase(present_, landmark);
    layOut();
}

void DeviationState::retire(std::size_t landmark)
{
    // A layer adds a proxy for each state that stays.
    constexpr std::size_t leastLayer = 12;
    waiting_.push_back(landmark);
    if (waiting_.size() < leastLayer || 5 * waiting_.size() < 3 * present_.size())
        return;

    StateLayer::Split split{.front = PlanarMap::poseBlock.size};
    listRun(0, split.front, split.active);
    listRun(split.front, proxyCount(), split.passive);
    for (const std::size_t leaving : waiting_) {
        listRun(offsets_[leaving], landmarkSize, split.passive);
        std::erase(present_, leaving);
    }
    for (const std::size_t staying : present_)
        listRun(offsets_[staying], landmarkSize, split.active);
    layers_.push_back({{state_, split}, std::exchange(waiting_, {})});
    layOut();
}

GaussianState DeviationState::whole() const
{
    if (layers_.empty())
        return state_;
    const auto placesOf = [](Index pose, Index proxies, const std::vector<std::size_t>& landmarks) {
        std::vector<Index> places;
        listRun(0, pose, places);
        places.insert(places.end(), static_cast<std::size_t>(proxies), Unfolding::noPlace);
        for (const std::size_t landmark : landmarks)
            listRun(wholeOffset(landmark), landmarkSize, places);
        return places;
    };
    Unfolding unfolding(state_, placesOf(PlanarMap::poseBlock.size, proxyCount(), present_),
                        wholeOffset(offsets_.size()));
    std::for_each(layers_.rbegin(), layers_.rend(), [&](const Retired& layer) {
        const Index proxies = layer.states.size() - landmarkSize * std::ssize(layer.landmarks);
        unfolding.add(layer.states, placesOf(0, proxies, layer.landmarks));
    });
    return std::move(unfolding.result());
}

} // namespace rhoscope::kit
