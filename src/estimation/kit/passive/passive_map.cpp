#include "rhoscope/estimation/passive_map.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

namespace rhoscope::kit {
namespace {

/// Adds a block's states to a list, and gives the block that they make there.
Block listStates(Block block, std::vector<Index>& list)
{
    const Block listed{std::ssize(list), block.size};
    for (Index i = 0; i < block.size; ++i)
        list.push_back(block.offset + i);
    return listed;
}

/// The proxies that a state still needs when the layers from `layer` on are back in it.
Index proxiesBefore(const PassiveMap& passive, std::size_t layer)
{
    return layer == 0 ? 0 : passive.layers()[layer - 1]->states.proxies().block.size;
}

} // namespace

std::optional<std::size_t> PassiveMap::layerOf(api::LandmarkId id) const
{
    return id < layerOf_.size() && layerOf_[id] > 0 ? std::optional<std::size_t>(layerOf_[id] - 1) : std::nullopt;
}

void PassiveMap::takeOut(LandmarkMap& map, std::span<const api::LandmarkId> ids, bool turns)
{
    PassiveMap& passive = *map.passive_;
    passive.layerOf_.resize(map.entryOf_.size());
    for (const api::LandmarkId id : ids) {
        passive.layerOf_[id] = static_cast<std::uint32_t>(passive.layers_.size() + 1);
        map.entryOf_[id] = 0;
    }

    StateLayer::Split split{.front = map.vehicleSize_};
    listStates({0, map.vehicleSize_}, split.active);
    listStates(passive.proxies().block, split.passive);
    for (Index pair = 0; pair < passive.proxies().pairs; ++pair)
        split.turned.push_back(2 * pair);
    std::vector<MapEntry> leaving;
    std::vector<MapEntry> staying;
    std::vector<MapEntry> others;
    for (const MapPart& part : partsOf(map, passive.layers_.size())) {
        const bool leaves = part.isLandmark && passive.layerOf(part.entry->id);
        MapEntry& entry = (leaves ? leaving : part.isLandmark ? staying : others).emplace_back(*part.entry);
        entry.block = listStates(entry.block, leaves ? split.passive : split.active);
        passive.states_ += leaves ? entry.block.size : 0;
        if (leaves && turns)
            split.turned.push_back(entry.block.offset);
    }
    passive.landmarks_ += leaving.size();
    passive.layers_.push_back(std::make_shared<const MapLayer>(MapLayer{{map.state_, split}, std::move(leaving)}));

    for (std::vector<MapEntry>* list : {&staying, &others})
        for (MapEntry& entry : *list)
            entry.block.offset += passive.proxies().block.size;
    map.setEntries(std::move(staying), std::move(others));
}

std::vector<MapPart> PassiveMap::partsOf(const LandmarkMap& map, std::size_t layer)
{
    const PassiveMap& passive = map.passive();
    std::vector<MapPart> parts;
    for (std::size_t k = layer; k < passive.layers_.size(); ++k)
        for (const MapEntry& entry : passive.layers_[k]->entries)
            parts.push_back({&entry, k, 0, true});
    for (const MapEntry& entry : map.entries_)
        parts.push_back({&entry, std::nullopt, 0, true});
    for (const MapEntry& entry : map.others_)
        parts.push_back({&entry, std::nullopt, 0, false});
    std::ranges::sort(parts, {}, [](const MapPart& part) { return part.entry->serial; });

    Index offset = map.vehicleSize_ + proxiesBefore(passive, layer);
    for (MapPart& part : parts)
        part.offset = std::exchange(offset, offset + part.entry->block.size);
    return parts;
}

GaussianState PassiveMap::unfolded(const LandmarkMap& map, std::size_t layer, std::span<const MapPart> parts)
{
    const auto& layers = map.passive().layers_;
    std::vector<std::vector<Index>> places(layers.size() + 1); // by layer, and last of the active states
    for (std::size_t k = layer; k < layers.size(); ++k)
        places[k].assign(static_cast<std::size_t>(layers[k]->states.size()), Unfolding::noPlace);
    places.back().assign(static_cast<std::size_t>(map.state_.size()), Unfolding::noPlace);

    Index size = 0;
    const auto place = [&size](std::vector<Index>& list, Block from) {
        std::iota(list.begin() + from.offset, list.begin() + from.offset + from.size, size);
        size += from.size;
    };
    place(places.back(), {0, map.vehicleSize_});
    place(places[layer], {0, proxiesBefore(map.passive(), layer)});
    for (const MapPart& part : parts)
        place(places[part.layer.value_or(layers.size())], part.entry->block);

    Unfolding unfolding(map.state_, places.back(), size);
    for (std::size_t k = layers.size(); k-- > layer;)
        unfolding.add(layers[k]->states, places[k]);
    return std::move(unfolding.result());
}

void PassiveMap::bringBack(LandmarkMap& map, std::size_t layer)
{
    if (layer >= map.passive().layers_.size())
        return;
    const std::vector<MapPart> parts = partsOf(map, layer);
    map.state_ = unfolded(map, layer, parts);
    std::vector<MapEntry> entries;
    std::vector<MapEntry> others;
    for (const MapPart& part : parts)
        (part.isLandmark ? entries : others).emplace_back(*part.entry).block.offset = part.offset;
    map.setEntries(std::move(entries), std::move(others));
    map.passive_->dropFrom(layer);
}

void PassiveMap::keepOnly(LandmarkMap& map, api::LandmarkId id)
{
    PassiveMap& passive = *map.passive_;
    const std::optional<std::size_t> own = passive.layerOf(id);
    if (!own)
        return;
    const auto& layers = passive.layers_;
    MapEntry entry = *std::ranges::find(layers[*own]->entries, id, &MapEntry::id);
    std::vector<Index> rows;
    listStates(entry.block, rows);
    PassiveReading reading = layers[*own]->states.read(rows);
    for (std::size_t k = *own + 1; k < layers.size(); ++k)
        layers[k]->states.carry(std::array{&reading}, layers[k - 1]->states);

    GaussianState& state = map.state_;
    const Block proxies = passive.proxies().block;
    const StateMoments now = StateMoments::of(state, proxies);
    const Eigen::MatrixXd& D = reading.slopes;
    const Eigen::MatrixXd start = now.covariance - layers.back()->states.gainOf(now);
    entry.block = state.append({0, 1}, reading.start.mean + D.transpose().lazyProduct(now.mean),
                               LocalMatrix::Zero(entry.block.size, 1),
                               reading.start.covariance - D.transpose().lazyProduct(Eigen::MatrixXd(start * D)));
    Eigen::VectorXd shift = Eigen::VectorXd::Zero(state.size());
    for (Index k = 0; k < proxies.size; ++k) {
        shift.tail(entry.block.size) = D.row(k);
        state.shear(proxies.offset + k, shift);
    }
    std::vector<MapEntry> entries = map.entries_;
    entries.push_back(entry);
    map.setEntries(std::move(entries), map.others_);
    passive.dropFrom(0);
}

void PassiveMap::dropFrom(std::size_t layer)
{
    for (; layers_.size() > layer; layers_.pop_back()) {
        for (const MapEntry& entry : layers_.back()->entries) {
            layerOf_[entry.id] = 0;
            --landmarks_;
            states_ -= entry.block.size;
        }
    }
}

} // namespace rhoscope::kit
