#pragma once

#include "rhoscope/estimation/depth_watch.h"

#include <functional>
#include <span>
#include <vector>

namespace rhoscope::kit {

/// Decides which landmarks of a map are active. That changes the cost of a step, and its result only by rounding. It
/// goes by the sightings alone, so a clone and a filter that is watched decide alike.
class Compressor {
public:
    using MayChangeForm = std::function<bool(const MapEntry&)>;

    /// Makes the landmarks of a step active. Some may be new.
    void sight(LandmarkMap& map, const FilterOptions& options, std::span<const api::LandmarkId> ids);
    /// Makes landmarks active that something other than a sighting needs, and keeps them so for a while.
    void hold(LandmarkMap& map, const FilterOptions& options, std::span<const api::LandmarkId> ids);
    void bringAllBack(LandmarkMap& map, const FilterOptions& options);
    /// At the end of a step: makes those passive that have long been out of sight, if that pays.
    void compress(LandmarkMap& map, const FilterOptions& options, const MayChangeForm& mayChangeForm);

    /// The passive landmarks that a guard or a conversion has to act on.
    const DepthWatch::Alarms& alarms(const LandmarkMap& map, const FilterOptions& options)
    {
        return watch_.look(map, options);
    }

private:
    double patience() const;
    double& usedAt(api::LandmarkId id);
    /// False if all are active already.
    bool bringBack(LandmarkMap& map, const FilterOptions& options, std::span<const api::LandmarkId> ids);
    /// Where one old landmark is seen again, its neighbours soon will be.
    void expectNeighbours(const LandmarkMap& map, const MapEntry& seen);
    bool pays(const LandmarkMap& map, const FilterOptions& options) const;
    void keepNearlyLinear(const LandmarkMap& map, const MayChangeForm& mayChangeForm);

    // Time is counted in sightings.
    double now_ = 0;
    double usualGap_ = 0;        ///< between two sightings of one landmark
    std::vector<double> usedAt_; ///< by id
    std::vector<double> madeAt_; ///< by layer
    double wait_ = 0;            ///< after a layer has been brought back. It grows while layers do not pay
    double nextLayerAt_ = 0;
    DepthWatch watch_;
    Scratch<std::vector<api::LandmarkId>> idle_;
};

} // namespace rhoscope::kit
