#pragma once

#include "rhoscope/estimation/passive_map.h"

#include <cstddef>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace rhoscope::kit {

/// A map with passive landmarks, as it would be with none. It computes what is asked for, keeps that until the map
/// changes, and never changes the map. Several threads may ask at once. A copy starts empty.
class WholeView {
public:
    /// A passive landmark, in a state that holds only the vehicle and it.
    struct Isolated {
        MapEntry entry;
        GaussianState state;
    };

    WholeView() = default;
    WholeView(const WholeView& /*other*/) {}
    WholeView& operator=(const WholeView&) = delete;
    ~WholeView() = default;

    std::pair<api::LandmarkId, Block> landmark(const LandmarkMap& map, std::size_t index);
    /// Empty if the map does not have it.
    Block blockOf(const LandmarkMap& map, api::LandmarkId id);
    Index offsetOf(const LandmarkMap& map, const MapEntry& entry);
    /// In O(n) for all landmarks together.
    Isolated isolate(const LandmarkMap& map, api::LandmarkId id);
    /// In O(n^2) for all rows together.
    void covarianceRow(const LandmarkMap& map, Index row, std::span<double> values);

private:
    /// Drops what no longer holds.
    void follow(const LandmarkMap& map);

    std::mutex mutex_;
    std::vector<double> signature_; ///< the means and variances of the state that the rest is of
    std::vector<double> next_;
    std::shared_ptr<const MapLayer> top_;

    std::vector<MapPart> parts_;
    std::vector<std::size_t> landmarks_; ///< their places in parts_
    std::vector<std::size_t> byId_;      ///< the same, counting from one

    StateMoments proxies_;
    std::vector<StateLayer::Present> layers_;  ///< given those, which a prediction leaves as they are
    std::vector<Eigen::MatrixXd> withVehicle_; ///< by layer, the covariance of the vehicle with its rows
    std::optional<GaussianState> dense_;
};

} // namespace rhoscope::kit
