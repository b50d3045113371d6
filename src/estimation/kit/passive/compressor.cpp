#include "rhoscope/estimation/compressor.h"

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

namespace rhoscope::kit {
namespace {

constexpr double neverUsed = std::numeric_limits<double>::lowest();

/// The map of a smaller state stays whole.
constexpr std::size_t leastCompressedSize = 200;
// A layer has to take so many states off, and leave at most that share of them.
constexpr Index leastSavedStates = 48;
constexpr double mostLeftShare = 0.75;

/// Leaves the first `count` by their numbers.
void keepLeast(std::vector<std::pair<double, api::LandmarkId>>& ranked, std::size_t count)
{
    std::erase_if(ranked, [](const auto& each) { return !std::isfinite(each.first); });
    std::ranges::sort(ranked);
    ranked.resize(std::min(ranked.size(), count));
}

} // namespace

double Compressor::patience() const
{
    constexpr double gaps = 6;
    constexpr double least = 24;
    return std::max(gaps * usualGap_, least);
}

double& Compressor::usedAt(api::LandmarkId id)
{
    if (id >= usedAt_.size())
        usedAt_.resize(id + 1, neverUsed);
    return usedAt_[id];
}

void Compressor::sight(LandmarkMap& map, const FilterOptions& options, std::span<const api::LandmarkId> ids)
{
    constexpr double rate = 1.0 / 64;
    const double longestGap = patience() / 2; // a return after a lap tells nothing of the usual gap
    now_ += static_cast<double>(ids.size());
    std::optional<api::LandmarkId> returned;
    for (const api::LandmarkId id : ids) {
        double& last = usedAt(id);
        if (last != neverUsed && last < now_)
            usualGap_ += rate * (std::min(now_ - last, longestGap) - usualGap_);
        last = std::max(last, now_);
        if (map.passive().layerOf(id))
            returned = id;
    }
    if (returned && bringBack(map, options, ids))
        expectNeighbours(map, *map.find(*returned));
}

void Compressor::hold(LandmarkMap& map, const FilterOptions& options, std::span<const api::LandmarkId> ids)
{
    constexpr double patiences = 4;
    for (const api::LandmarkId id : ids)
        usedAt(id) = now_ + patiences * patience();
    bringBack(map, options, ids);
}

void Compressor::bringAllBack(LandmarkMap& map, const FilterOptions& options)
{
    PassiveMap::bringBack(map, 0);
    madeAt_.clear();
    watch_.follow(map, options);
}

bool Compressor::bringBack(LandmarkMap& map, const FilterOptions& options, std::span<const api::LandmarkId> ids)
{
    std::size_t oldest = madeAt_.size();
    for (const api::LandmarkId id : ids)
        oldest = std::min(oldest, map.passive().layerOf(id).value_or(oldest));
    if (oldest == madeAt_.size())
        return false;

    // To make a layer and bring it back costs as much as a sighting for each proxy, and some for the copies.
    constexpr double copies = 64;
    const double cost = static_cast<double>(map.passive().layers()[oldest]->states.proxies().block.size) + copies;
    wait_ = now_ - madeAt_[oldest] < cost ? std::max(2 * wait_, cost) : std::max(wait_ / 2 - copies, 0.0);
    nextLayerAt_ = now_ + wait_;
    PassiveMap::bringBack(map, oldest);
    madeAt_.resize(oldest);
    watch_.follow(map, options);
    return true;
}

void Compressor::expectNeighbours(const LandmarkMap& map, const MapEntry& seen)
{
    constexpr std::size_t neighbours = 24;
    std::vector<std::pair<double, api::LandmarkId>> distances;
    for (const MapEntry& entry : map.entries())
        if (now_ - usedAt(entry.id) > patience())
            distances.emplace_back((map.pointOrAnchor(entry) - map.pointOrAnchor(seen)).squaredNorm(), entry.id);
    keepLeast(distances, neighbours);
    for (const auto& [distance, id] : distances)
        usedAt(id) = now_ + wait_;
}

bool Compressor::pays(const LandmarkMap& map, const FilterOptions& options) const
{
    const Proxies proxies = map.passive().proxies();
    bool hasScalars = !options.isInvariant || proxies.block.size > 2 * proxies.pairs;
    Index staying = map.state().size() - proxies.block.size;
    for (const api::LandmarkId id : idle_) {
        staying -= map.find(id)->block.size;
        hasScalars = hasScalars || map.find(id)->isAnchored();
    }
    const Index left = staying * (1 + (options.isInvariant ? 2 : 0) + (hasScalars ? 1 : 0));
    return !idle_.empty() && map.state().size() - left >= leastSavedStates &&
           static_cast<double>(left) <= mostLeftShare * static_cast<double>(map.state().size());
}

// Most of them will be converted as the sensor moves away, and would have to be brought back for that.
void Compressor::keepNearlyLinear(const LandmarkMap& map, const MayChangeForm& mayChangeForm)
{
    constexpr std::size_t most = 8;
    std::vector<std::pair<double, api::LandmarkId>> indices;
    for (const api::LandmarkId id : idle_)
        if (const MapEntry& entry = *map.find(id); entry.isAnchored() && mayChangeForm(entry))
            indices.emplace_back(map.linearityIndex(entry), id);
    keepLeast(indices, most);
    for (const auto& [index, id] : indices)
        std::erase(idle_, id);
}

void Compressor::compress(LandmarkMap& map, const FilterOptions& options, const MayChangeForm& mayChangeForm)
{
    if (map.stateSize() < leastCompressedSize || now_ < nextLayerAt_)
        return;
    idle_.clear();
    idle_.reserve(map.entries().capacity());
    const double since = now_ - patience();
    for (const MapEntry& entry : map.entries()) {
        double& last = usedAt(entry.id);
        last = last == neverUsed ? now_ : last;
        if (last < since)
            idle_.push_back(entry.id);
    }
    if (pays(map, options) && options.convertBelow > 0)
        keepNearlyLinear(map, mayChangeForm);
    if (!pays(map, options) || !map.state().isFinite())
        return;
    for (const api::LandmarkId id : idle_)
        map.setMayChangeForm(id, mayChangeForm(*map.find(id)));
    PassiveMap::takeOut(map, idle_, options.isInvariant);
    madeAt_.push_back(now_);
    watch_.follow(map, options);
}

} // namespace rhoscope::kit
