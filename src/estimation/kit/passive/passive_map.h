#pragma once

#include "rhoscope/estimation/landmark_map.h"
#include "rhoscope/estimation/state_layer.h"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace rhoscope::kit {

/// Landmarks that have left the state together. Clones of a map share it.
struct MapLayer {
    StateLayer states;
    std::vector<MapEntry> entries; ///< with their blocks among its rows
};

/// A landmark or other block of a map, in a state that holds several layers too.
struct MapPart {
    const MapEntry* entry;
    std::optional<std::size_t> layer; ///< empty for one that is active
    Index offset;
    bool isLandmark;
};

/// The landmarks of a map that are passive: out of its state, but still corrected, exactly, through its proxies.
class PassiveMap {
public:
    const std::vector<std::shared_ptr<const MapLayer>>& layers() const { return layers_; }
    std::size_t landmarkCount() const { return landmarks_; }
    Index stateCount() const { return states_; }
    Proxies proxies() const { return layers_.empty() ? Proxies() : layers_.back()->states.proxies(); }
    std::optional<std::size_t> layerOf(api::LandmarkId id) const;

    /// Makes a layer of those active landmarks. `turns` if the filter has the invariant form.
    static void takeOut(LandmarkMap& map, std::span<const api::LandmarkId> ids, bool turns);
    /// Makes the landmarks of that layer and of all later ones active.
    static void bringBack(LandmarkMap& map, std::size_t layer);
    /// Makes that one active and forgets the other passive ones, which is far cheaper than to bring it back.
    static void keepOnly(LandmarkMap& map, api::LandmarkId id);

    /// The active parts and those of the layers from `layer` on, in the order in which they entered the map.
    static std::vector<MapPart> partsOf(const LandmarkMap& map, std::size_t layer);
    /// The state that holds those parts.
    static GaussianState unfolded(const LandmarkMap& map, std::size_t layer, std::span<const MapPart> parts);

private:
    void dropFrom(std::size_t layer);

    std::vector<std::shared_ptr<const MapLayer>> layers_;
    std::vector<std::uint32_t> layerOf_; ///< by id, counting from one
    std::size_t landmarks_ = 0;
    Index states_ = 0;
};

} // namespace rhoscope::kit
