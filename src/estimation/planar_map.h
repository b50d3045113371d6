#pragma once

#include "rhoscope/api/estimate.h"
#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/models/landmark.h"

#include <memory>
#include <unordered_map>
#include <vector>

namespace rhoscope::kit {

/// Where a landmark is in the state, and in which form.
struct MapEntry {
    api::LandmarkId id = 0;
    api::LandmarkForm form = api::LandmarkForm::Anchored;
    Block block;
    std::size_t anchorStep = 0;
    models::Pose2 ray; ///< of a Point: its anchor and direction when it took that form

    /// A Point's depth is reported along `ray` while it is vague, where it can go negative. That ray is not corrected
    /// with the map, so a settled Point is reported by its range from the sensor.
    bool settled = false;

    bool isAnchored() const { return form == api::LandmarkForm::Anchored; }
    Index depthIndex() const { return block.offset + models::AnchoredLandmark::depthIndex; }
};

/// The joint Gaussian of a planar pose and its landmarks, and all that changes its layout.
class PlanarMap final : public api::Estimate {
public:
    static constexpr Block poseBlock{0, 3};

    // The values of api::Landmark::depthCoordinate.
    static constexpr std::uint32_t anchoredCoordinate = 0;
    static constexpr std::uint32_t firstRayCoordinate = 1;
    static constexpr std::uint32_t sensorRangeCoordinate = 2;
    static constexpr std::uint32_t coordinateCount = 3;

    PlanarMap(const models::Pose2& start, double sensorOffset, std::shared_ptr<const models::DepthLaw> law);

    GaussianState& state() { return state_; }
    const GaussianState& state() const { return state_; }
    const std::vector<MapEntry>& entries() const { return entries_; }
    const MapEntry* find(api::LandmarkId id) const;

    double sensorOffset() const { return sensorOffset_; }
    const models::DepthLaw& law(std::uint32_t coordinate = anchoredCoordinate) const;

    void predict(const api::Step& step);
    void add(const api::Bearing& sighting, const models::Gaussian& prior);
    void convertToPoint(api::LandmarkId id);

    void settle(api::LandmarkId id) { entries_[entryOf_.at(id)].settled = true; }

    /// The mean of a landmark's depth coordinate, and its gradient by the state.
    struct Depth {
        double value;
        Combination gradient;
    };
    Depth depth(const MapEntry& entry) const;

    double parallax(const MapEntry& entry) const;
    double linearityIndex(const MapEntry& entry) const;

    void pose(api::PoseBelief& pose) const override;
    std::size_t landmarkCount() const override { return entries_.size(); }
    void landmark(std::size_t index, api::Landmark& landmark) const override;
    std::size_t stateSize() const override { return static_cast<std::size_t>(state_.size()); }
    bool covarianceRow(std::size_t row, std::span<double> values) const override;

private:
    models::Pose2 meanPose() const { return models::Pose2::fromVector(state_.mean().head<3>()); }
    models::Pose2 depthRay(const MapEntry& entry) const;
    models::AnchoredLandmark anchored(const MapEntry& entry) const;
    Eigen::Vector2d point(const MapEntry& entry) const { return state_.mean().segment<2>(entry.block.offset); }

    GaussianState state_;
    std::vector<MapEntry> entries_;
    std::unordered_map<api::LandmarkId, std::size_t> entryOf_;
    std::size_t step_ = 0;
    double sensorOffset_;
    std::shared_ptr<const models::DepthLaw> law_;
};

} // namespace rhoscope::kit
