#include "rhoscope/estimation/landmark_map.h"

#include "rhoscope/estimation/map_reader.h"
#include "rhoscope/estimation/passive_map.h"
#include "rhoscope/estimation/whole_view.h"
#include "rhoscope/models/pose3.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rhoscope::kit {

LandmarkMap::LandmarkMap(const Eigen::VectorXd& vehicle, Index dimensions, std::shared_ptr<const models::DepthLaw> law)
    : state_(vehicle), vehicleSize_(vehicle.size()), dimensions_(dimensions), law_(std::move(law)),
      passive_(std::in_place), whole_(std::in_place)
{
}

const models::DepthLaw& LandmarkMap::law(std::uint32_t coordinate) const
{
    if (coordinate == anchoredCoordinate)
        return *law_;
    if (coordinate >= coordinateCount)
        return *furtherLaws_.at(coordinate - coordinateCount);
    static const models::RangeLaw range;
    return range;
}

std::uint32_t LandmarkMap::addLaw(std::shared_ptr<const models::DepthLaw> law)
{
    furtherLaws_.push_back(std::move(law));
    return coordinateCount + static_cast<std::uint32_t>(furtherLaws_.size()) - 1;
}

void LandmarkMap::enter(api::LandmarkId id, Block block)
{
    entries_.push_back({.id = id, .block = block, .anchorStep = step_, .serial = serials_++});
    entryOf_.resize(std::max<std::size_t>(entryOf_.size(), id + 1));
    entryOf_[id] = static_cast<std::uint32_t>(entries_.size());
}

void LandmarkMap::enterPoint(api::LandmarkId id, Block block, const Eigen::Vector3d& anchor, std::size_t anchorStep)
{
    enter(id, block);
    MapEntry& entry = entries_.back();
    entry.form = api::LandmarkForm::Point;
    entry.anchorStep = anchorStep;
    entry.anchor = anchor;
    entry.ray = (pointOrAnchor(entry) - anchor).normalized();
}

void LandmarkMap::removeOther(std::size_t index)
{
    const Block block = others_[index].block;
    state_.remove(block);
    others_.erase(others_.begin() + static_cast<std::ptrdiff_t>(index));
    closeGap(block.offset + block.size, block.size);
}

void LandmarkMap::closeGap(Index offset, Index freed)
{
    for (std::size_t k = entries_.size(); k > 0 && entries_[k - 1].block.offset >= offset; --k) {
        entries_[k - 1].block.offset -= freed;
        entryOf_[entries_[k - 1].id] = static_cast<std::uint32_t>(k);
    }
    for (MapEntry& other : others_)
        other.block.offset -= other.block.offset >= offset ? freed : 0;
}

void LandmarkMap::setEntries(std::vector<MapEntry> entries, std::vector<MapEntry> others)
{
    entries_ = std::move(entries);
    others_ = std::move(others);
    for (std::size_t k = 0; k < entries_.size(); ++k)
        entryOf_[entries_[k].id] = static_cast<std::uint32_t>(k + 1);
}

// Parsley and Julier, eq. 6 and the covariance below it.
void LandmarkMap::convertToPoint(api::LandmarkId id)
{
    MapEntry& entry = entries_[entryOf_[id] - 1];
    const models::SpatialLandmark landmark = anchored(entry);
    const models::LandmarkPoint converted = models::toPoint(landmark, law(entry.coordinate));
    state_.transform(entry.block, converted.point.head(dimensions_), Reader(*this).ownJacobian(converted),
                     LocalMatrix::Zero(dimensions_, dimensions_));

    entry.form = api::LandmarkForm::Point;
    entry.block.size = dimensions_;
    entry.anchor = landmark.anchor;
    entry.ray = models::rayAt(landmark.azimuth, landmark.elevation).direction;
    closeGap(entry.block.offset + 2 * dimensions_, dimensions_);
}

void LandmarkMap::remove(api::LandmarkId id)
{
    const std::size_t index = std::exchange(entryOf_[id], 0) - 1;
    const Block block = entries_[index].block;
    state_.remove(block);
    entries_.erase(entries_.begin() + static_cast<std::ptrdiff_t>(index));
    closeGap(block.offset + block.size, block.size);
}

void LandmarkMap::restore(const GaussianState& anchored)
{
    state_ = anchored;
    const Index size = 2 * dimensions_;
    Index offset = state_.size() - size * std::ssize(entries_);
    for (MapEntry& entry : entries_) {
        entry = {.id = entry.id, .block = {offset, size}, .anchorStep = entry.anchorStep, .serial = entry.serial};
        offset += size;
    }
}

Eigen::Vector3d LandmarkMap::pointOrAnchor(const MapEntry& entry) const
{
    return Reader(*this).pointOrAnchor(entry);
}

models::SpatialLandmark LandmarkMap::anchored(const MapEntry& entry) const
{
    return Reader(*this).anchored(entry);
}

LandmarkMap::Depth LandmarkMap::depth(const MapEntry& entry) const
{
    return Reader(*this).depth(entry);
}

double LandmarkMap::parallax(const MapEntry& entry) const
{
    return Reader(*this).parallax(entry);
}

double LandmarkMap::linearityIndex(const MapEntry& entry) const
{
    return Reader(*this).linearityIndex(entry);
}

bool LandmarkMap::describe(api::LandmarkId id, api::Landmark& landmark) const
{
    if (const MapEntry* entry = find(id)) {
        Reader(*this).describe(*entry, landmark);
        return true;
    }
    if (!passive_->layerOf(id))
        return false;
    auto [entry, state] = whole_->isolate(*this, id);
    const Reader reader(*this, state);
    if (!entry.isAnchored() && !entry.settled && entry.mayChangeForm)
        entry.settled = reader.depth(entry).value > 0 && reader.linearityIndex(entry) < MapEntry::settledBelow;
    reader.describe(entry, landmark);
    return true;
}

Block LandmarkMap::wholeBlock(api::LandmarkId id) const
{
    if (!passive_->layers().empty())
        return whole_->blockOf(*this, id);
    return find(id) ? find(id)->block : Block();
}

Block LandmarkMap::wholeBlock(const MapEntry& entry) const
{
    return {passive_->layers().empty() ? entry.block.offset : whole_->offsetOf(*this, entry), entry.block.size};
}

std::size_t LandmarkMap::landmarkCount() const
{
    return entries_.size() + passive_->landmarkCount();
}

std::size_t LandmarkMap::stateSize() const
{
    return static_cast<std::size_t>(state_.size() - passive_->proxies().block.size + passive_->stateCount());
}

void LandmarkMap::landmark(std::size_t index, api::Landmark& landmark) const
{
    const auto [id, block] = passive_->layers().empty() ? std::pair(entries_[index].id, entries_[index].block)
                                                        : whole_->landmark(*this, index);
    describe(id, landmark);
    landmark.stateOffset = static_cast<std::size_t>(block.offset);
    landmark.stateSize = static_cast<std::size_t>(block.size);
}

bool LandmarkMap::covarianceRow(std::size_t row, std::span<double> values) const
{
    if (passive_->layers().empty())
        state_.copyColumn(static_cast<Index>(row), values.data());
    else
        whole_->covarianceRow(*this, static_cast<Index>(row), values);
    return true;
}

bool MapMeasurements::expand(const VectorView& state, Derivatives derivatives, std::span<MeasurementRow> rows) const
{
    for (std::size_t i = 0; i < sightings_.size(); ++i)
        if (!map_.expand(sightings_[i], state, derivatives, &rows[i * map_.rowsPerSighting()]))
            return false;
    return true;
}

} // namespace rhoscope::kit
