#pragma once

#include "rhoscope/api/estimate.h"
#include "rhoscope/api/input.h"
#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/measurements.h"
#include "rhoscope/estimation/workspace.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/models/depth_law.h"
#include "rhoscope/models/gaussian.h"
#include "rhoscope/models/landmark.h"

#include <Eigen/Core>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace rhoscope::kit {

class PassiveMap;
class WholeView;

/// Where a landmark is in the state, and in which form.
struct MapEntry {
    api::LandmarkId id = 0;
    api::LandmarkForm form = api::LandmarkForm::Anchored;
    Block block;
    std::size_t anchorStep = 0;

    // Of a Point: its anchor and its ray when it took that form.
    Eigen::Vector3d anchor = Eigen::Vector3d::Zero();
    Eigen::Vector3d ray = Eigen::Vector3d::UnitX();
    /// A Point's depth is reported along `ray` while it is vague, where it can go negative. That ray is not corrected
    /// with the map, so a settled Point is reported by its range from the sensor.
    bool settled = false;
    /// Of an anchored one: which of the map's laws its depth follows.
    std::uint32_t coordinate = 0;
    /// Rises in the order in which landmarks entered the map.
    std::size_t serial = 0;
    /// Of a passive one: what the filter said of it when it left the state.
    bool mayChangeForm = true;

    /// The linearity index under which a Point is settled.
    static constexpr double settledBelow = 0.1;

    bool isAnchored() const { return form == api::LandmarkForm::Anchored; }
    /// An anchored landmark is its anchor, its depth coordinate, and one angle fewer than the anchor has axes.
    Index depthIndex() const { return block.offset + block.size / 2; }
};

/// A bearing, which fills the first element, or a pixel.
struct Sighting {
    api::LandmarkId id = 0;
    std::array<double, 2> measured{};
    double variance = 0;
    models::BearingModel model = models::BearingModel::Direction;
};

/// The joint Gaussian of a sensor and its landmarks, in the plane or in space, and all that changes its layout. The
/// state begins with the position of the vehicle.
///
/// A filter that allows it has the landmarks that are out of sight made passive. They are then in neither state() nor
/// entries(), and a few proxies in the state take their share of each update. The api::Estimate is always of them all.
class LandmarkMap : public api::Estimate {
public:
    // The values of api::Landmark::depthCoordinate.
    static constexpr std::uint32_t anchoredCoordinate = 0;
    static constexpr std::uint32_t firstRayCoordinate = 1;
    static constexpr std::uint32_t sensorRangeCoordinate = 2;
    static constexpr std::uint32_t coordinateCount = 3;

    virtual ~LandmarkMap() = default;

    GaussianState& state() { return state_; }
    const GaussianState& state() const { return state_; }
    const std::vector<MapEntry>& entries() const { return entries_; }
    const MapEntry* find(api::LandmarkId id) const
    {
        return id < entryOf_.size() && entryOf_[id] > 0 ? &entries_[entryOf_[id] - 1] : nullptr;
    }
    const models::DepthLaw& law(std::uint32_t coordinate = anchoredCoordinate) const;

    /// A further law for anchored landmarks. Gives its coordinate, from coordinateCount on.
    std::uint32_t addLaw(std::shared_ptr<const models::DepthLaw> law);

    // What differs between sensors.
    /// False if nothing moved.
    virtual bool predict(const api::Step& step) = 0;
    /// The step's own sightings, of known landmarks and of new ones.
    virtual void list(const api::Step& step, std::vector<Sighting>& sightings) const = 0;
    /// Fills rowsPerSighting() rows for a known landmark. False if it has no prediction at that state.
    virtual bool expand(const Sighting& sighting, const VectorView& state, Derivatives derivatives,
                        MeasurementRow* rows) const = 0;
    /// As an anchored landmark. False if that sighting cannot begin one.
    virtual bool add(const Sighting& sighting, const models::Gaussian& prior) = 0;
    virtual Eigen::Vector3d sensorPosition() const = 0;
    /// How much of a measured number makes a radian.
    virtual double unitsPerRadian() const { return 1; }

    Index dimensions() const { return dimensions_; }
    Index rowsPerSighting() const { return dimensions_ - 1; }

    void convertToPoint(api::LandmarkId id);
    void settle(api::LandmarkId id) { entries_[entryOf_[id] - 1].settled = true; }
    void remove(api::LandmarkId id);
    /// Of a landmark that has just been added with a prior in that coordinate.
    void setCoordinate(api::LandmarkId id, std::uint32_t coordinate)
    {
        entries_[entryOf_[id] - 1].coordinate = coordinate;
    }
    /// Takes the last states for a Point, whose depth is measured from `anchor`.
    void enterPoint(api::LandmarkId id, Block block, const Eigen::Vector3d& anchor, std::size_t anchorStep);
    void setMayChangeForm(api::LandmarkId id, bool may) { entries_[entryOf_[id] - 1].mayChangeForm = may; }

    /// Blocks that are neither the vehicle nor a landmark, such as past poses. They stay active.
    const std::vector<MapEntry>& others() const { return others_; }
    /// Takes the last states for one.
    void enterOther(Block block) { others_.push_back({.block = block, .serial = serials_++}); }
    void removeOther(std::size_t index);
    /// Takes another belief about the same landmarks, in the same order, in which all are anchored and active.
    void restore(const GaussianState& anchored);

    /// The mean of a landmark's depth coordinate, and its gradient by the state.
    struct Depth {
        double value;
        Combination gradient;
    };
    Depth depth(const MapEntry& entry) const;
    double parallax(const MapEntry& entry) const;
    double linearityIndex(const MapEntry& entry) const;
    models::SpatialLandmark anchored(const MapEntry& entry) const;
    /// The first states of its block.
    Eigen::Vector3d pointOrAnchor(const MapEntry& entry) const;

    const PassiveMap& passive() const { return *passive_; }
    /// Of an active or a passive landmark, but for its place in the state. False if the map does not have it.
    bool describe(api::LandmarkId id, api::Landmark& landmark) const;
    /// Where it is in the state of the api::Estimate. Empty if the map does not have it.
    Block wholeBlock(api::LandmarkId id) const;
    Block wholeBlock(const MapEntry& entry) const;

    std::size_t landmarkCount() const override;
    void landmark(std::size_t index, api::Landmark& landmark) const override;
    std::size_t stateSize() const override;
    bool covarianceRow(std::size_t row, std::span<double> values) const override;

protected:
    LandmarkMap(const Eigen::VectorXd& vehicle, Index dimensions, std::shared_ptr<const models::DepthLaw> law);
    LandmarkMap(const LandmarkMap&) = default;
    LandmarkMap& operator=(const LandmarkMap&) = default;

    void beginStep(std::size_t step) { step_ = step; }
    void enter(api::LandmarkId id, Block block);
    /// The gradient of the sensor's position along a direction.
    virtual Combination sensorAlong(const Eigen::Vector3d& direction) const = 0;

private:
    friend class PassiveMap;
    class Reader;

    /// After the states from `offset` on have moved up by `freed`.
    void closeGap(Index offset, Index freed);
    void setEntries(std::vector<MapEntry> entries, std::vector<MapEntry> others);

    GaussianState state_;
    std::vector<MapEntry> entries_;
    std::vector<MapEntry> others_;
    std::vector<std::uint32_t> entryOf_; ///< by id, counting from one
    std::size_t step_ = 0;
    std::size_t serials_ = 0;
    Index vehicleSize_;
    Index dimensions_;
    std::shared_ptr<const models::DepthLaw> law_;
    std::vector<std::shared_ptr<const models::DepthLaw>> furtherLaws_;
    Hidden<PassiveMap> passive_;
    mutable Hidden<WholeView> whole_;
};

/// Sightings of landmarks that are in a map. Both must outlive this.
class MapMeasurements final : public Measurements {
public:
    MapMeasurements(const LandmarkMap& map, const std::vector<Sighting>& sightings) : map_(map), sightings_(sightings)
    {
    }

    std::size_t rowCount() const override { return sightings_.size() * map_.rowsPerSighting(); }
    bool expand(const VectorView& state, Derivatives derivatives, std::span<MeasurementRow> rows) const override;

    std::size_t rowsPerSighting() const override { return static_cast<std::size_t>(map_.rowsPerSighting()); }
    bool measuresAngles() const override { return map_.dimensions() == 2; }
    bool expandSighting(std::size_t index, const VectorView& state, MeasurementRow* rows) const override
    {
        return map_.expand(sightings_[index], state, Derivatives::First, rows);
    }

private:
    const LandmarkMap& map_;
    const std::vector<Sighting>& sightings_;
};

} // namespace rhoscope::kit
