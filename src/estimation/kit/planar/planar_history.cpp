#include "rhoscope/estimation/planar_history.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace rhoscope::kit {

namespace {

constexpr std::size_t mostMoments = 40'000;
constexpr std::size_t mostSeen = 120'000;
constexpr std::size_t mostLandmarks = 1000;

// Of a short history.
constexpr std::size_t shortMoments = 2000;
constexpr std::size_t shortSeen = 12'000;
/// Of the sightings times the square of the number of states, which is the cost of one pass: about 10 ms.
constexpr std::size_t shortPassWork = 50'000'000;

} // namespace

PlanarHistory& PlanarHistory::operator=(const PlanarHistory& other)
{
    if (this == &other)
        return *this;
    shared_ = other.shared_;
    if (other.own_)
        shared_.push_back({other.own_, other.own_->moments.size(), other.own_->seen.size()});
    own_.reset();
    length_ = other.length_;
    seenCount_ = other.seenCount_;
    origins_ = other.origins_;
    isOpen_ = other.isOpen_;
    isShort_ = other.isShort_;
    return *this;
}

std::shared_ptr<PlanarHistory::Part> PlanarHistory::newPart()
{
    auto part = std::make_shared<Part>();
    part->moments.reserve(mostMoments);
    part->poses.reserve(mostMoments);
    part->seen.reserve(mostSeen);
    return part;
}

void PlanarHistory::record(const api::Step& step, const PlanarMap& map, std::span<const api::LandmarkId> held)
{
    if (isOpen_ && !(makeRoom(step.bearings.size(), map.landmarkCount()) && append(step, map, held)))
        close();
}

void PlanarHistory::close()
{
    *this = PlanarHistory();
    isOpen_ = isShort_ = false;
}

bool PlanarHistory::makeRoom(std::size_t sightings, std::size_t landmarks)
{
    const std::size_t seen = seenCount_ + sightings;
    if (length_ == mostMoments || seen > mostSeen || landmarks > mostLandmarks)
        return false;
    const std::size_t states = PlanarMap::poseBlock.size + 4 * landmarks;
    isShort_ = isShort_ && length_ < shortMoments && seen <= shortSeen && seen * states * states <= shortPassWork;

    constexpr std::size_t mostSlices = 16; // of a clone of a clone of a clone
    if (shared_.size() > mostSlices)
        gather();
    if (!own_)
        own_ = newPart();
    return true;
}

bool PlanarHistory::append(const api::Step& step, const PlanarMap& map, std::span<const api::LandmarkId> held)
{
    const std::size_t known = origins_.size();
    const std::vector<MapEntry>& entries = map.entries();
    if (known > map.landmarkCount() || map.landmarkCount() - known > entries.size())
        return false;

    const std::size_t seenBefore = own_->seen.size();
    const auto notePlace = [&map](Origin& origin) {
        const MapEntry& entry = *map.find(origin.id);
        if (entry.isAnchored())
            origin.place = models::AnchoredLandmark::fromVector(map.state().mean().segment<4>(entry.block.offset));
        else
            origin.place = Eigen::Vector2d(map.state().mean().segment<2>(entry.block.offset));
    };
    for (const api::Bearing& bearing : step.bearings) {
        // From the end, where those in view mostly are.
        const auto origin = std::ranges::find(origins_.rbegin(), origins_.rend(), bearing.landmark, &Origin::id);
        if (origin == origins_.rend())
            continue;
        const bool isHeld = std::ranges::count(held, bearing.landmark) > 0;
        own_->seen.push_back(
            {static_cast<std::size_t>(origins_.rend() - origin - 1), bearing.angle, bearing.variance, isHeld});
        if (!isHeld)
            notePlace(*origin);
    }
    for (std::size_t added = known; added < map.landmarkCount(); ++added) {
        const api::LandmarkId id = entries[entries.size() - (map.landmarkCount() - added)].id;
        const auto first = std::ranges::find(step.bearings, id, &api::Bearing::landmark);
        if (first == step.bearings.end())
            return false;
        own_->seen.push_back({added, first->angle, first->variance});
        notePlace(origins_.emplace_back(Origin{id, length()}));
    }
    seenCount_ += own_->seen.size() - seenBefore;
    const api::Odometry odometry = step.odometry ? *step.odometry : api::Odometry();
    if (length() == 0 && step.odometry)
        return false; // the first pose has to be the start, which is certain
    own_->moments.push_back(
        {Eigen::Vector3d(odometry.motion.data()), Eigen::Matrix3d(odometry.covariance.data()), seenCount_});
    ++length_;
    own_->poses.push_back(map.meanPose().vector());
    return true;
}

void PlanarHistory::gather()
{
    if (shared_.empty() && own_.use_count() == 1)
        return;
    if (own_)
        shared_.push_back({own_, own_->moments.size(), own_->seen.size()});
    own_ = newPart();
    for (const auto& [part, moments, seen] : std::exchange(shared_, {})) {
        std::copy_n(part->moments.data(), moments, std::back_inserter(own_->moments));
        std::copy_n(part->poses.data(), moments, std::back_inserter(own_->poses));
        std::copy_n(part->seen.data(), seen, std::back_inserter(own_->seen));
    }
}

void PlanarHistory::setGuess(const Guess& guess)
{
    gather();
    own_->poses = guess.poses;
    for (std::size_t landmark = 0; landmark < origins_.size(); ++landmark)
        origins_[landmark].place = guess.rays[landmark];
}

void PlanarHistory::release()
{
    gather();
    for (Seen& seen : own_->seen)
        seen.isHeld = false;
}

void PlanarHistory::forget(api::LandmarkId id)
{
    const auto origin = std::ranges::find(origins_, id, &Origin::id);
    if (origin == origins_.end())
        return;
    const auto landmark = static_cast<std::size_t>(origin - origins_.begin());
    origins_.erase(origin);

    gather();
    std::size_t kept = 0;
    std::size_t next = 0;
    for (Moment& moment : own_->moments) {
        for (; next < moment.end; ++next) {
            Seen seen = own_->seen[next];
            if (seen.landmark == landmark)
                continue;
            if (seen.landmark > landmark)
                --seen.landmark;
            own_->seen[kept++] = seen;
        }
        moment.end = kept;
    }
    own_->seen.resize(kept);
    seenCount_ = kept;
}

} // namespace rhoscope::kit
