#include "rhoscope/estimation/planar_history.h"

#include <algorithm>
#include <utility>

namespace rhoscope::kit {

namespace {

constexpr std::size_t mostMoments = 40'000;
constexpr std::size_t mostSeen = 120'000;
constexpr std::size_t mostLandmarks = 1000;

// Of a short history, and of the part of a long one that is its own.
constexpr std::size_t shortMoments = 2000;
constexpr std::size_t shortSeen = 12'000;
/// Of the sightings times the square of the number of states, which is the cost of one pass: about 10 ms.
constexpr std::size_t shortPassWork = 50'000'000;

} // namespace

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
    const std::size_t seen = own_.seen.size() + sightings;
    if (length() == mostMoments || sharedSeen_ + seen > mostSeen || landmarks > mostLandmarks)
        return false;
    const bool isFull = own_.moments.size() >= shortMoments || seen > shortSeen;
    const std::size_t states = PlanarMap::poseBlock.size + 4 * landmarks;
    isShort_ = isShort_ && !isFull && seen * states * states <= shortPassWork;
    if (isFull) {
        sharedMoments_ += own_.moments.size();
        sharedSeen_ += own_.seen.size();
        shared_.push_back(std::make_shared<const Part>(std::exchange(own_, {})));
    }

    // All at once, so that no later step allocates.
    own_.moments.reserve(shortMoments);
    own_.poses.reserve(shortMoments);
    own_.seen.reserve(shortSeen);
    return true;
}

bool PlanarHistory::append(const api::Step& step, const PlanarMap& map, std::span<const api::LandmarkId> held)
{
    const std::size_t known = origins_.size();
    const std::vector<MapEntry>& entries = map.entries();
    if (known > map.landmarkCount() || map.landmarkCount() - known > entries.size())
        return false;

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
        own_.seen.push_back(
            {static_cast<std::size_t>(origins_.rend() - origin - 1), bearing.angle, bearing.variance, isHeld});
        if (!isHeld)
            notePlace(*origin);
    }
    for (std::size_t added = known; added < map.landmarkCount(); ++added) {
        const api::LandmarkId id = entries[entries.size() - (map.landmarkCount() - added)].id;
        const auto first = std::ranges::find(step.bearings, id, &api::Bearing::landmark);
        if (first == step.bearings.end())
            return false;
        own_.seen.push_back({added, first->angle, first->variance});
        notePlace(origins_.emplace_back(Origin{id, length()}));
    }
    const api::Odometry odometry = step.odometry ? *step.odometry : api::Odometry();
    if (length() == 0 && step.odometry)
        return false; // the first pose has to be the start, which is certain
    own_.moments.push_back({Eigen::Vector3d(odometry.motion.data()), Eigen::Matrix3d(odometry.covariance.data()),
                            sharedSeen_ + own_.seen.size()});
    own_.poses.push_back(map.meanPose().vector());
    return true;
}

void PlanarHistory::gather()
{
    if (shared_.empty())
        return;
    shared_.push_back(std::make_shared<const Part>(std::exchange(own_, {})));
    for (const std::shared_ptr<const Part>& part : std::exchange(shared_, {})) {
        own_.moments.insert(own_.moments.end(), part->moments.begin(), part->moments.end());
        own_.seen.insert(own_.seen.end(), part->seen.begin(), part->seen.end());
        own_.poses.insert(own_.poses.end(), part->poses.begin(), part->poses.end());
    }
    sharedMoments_ = sharedSeen_ = 0;
}

void PlanarHistory::setGuess(const Guess& guess)
{
    own_.poses = guess.poses;
    for (std::size_t landmark = 0; landmark < origins_.size(); ++landmark)
        origins_[landmark].place = guess.rays[landmark];
    for (Seen& seen : own_.seen)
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
    for (Moment& moment : own_.moments) {
        for (; next < moment.end; ++next) {
            Seen seen = own_.seen[next];
            if (seen.landmark == landmark)
                continue;
            if (seen.landmark > landmark)
                --seen.landmark;
            own_.seen[kept++] = seen;
        }
        moment.end = kept;
    }
    own_.seen.resize(kept);
}

} // namespace rhoscope::kit
