#include "rhoscope/estimation/return_watch.h"

#include "rhoscope/estimation/planar_map.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/models/landmark.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace rhoscope::kit {

namespace {

// The sigma of the pose against a landmark, as a share of their distance.
constexpr double returnAbove = 0.1;
constexpr double closedBelow = 0.07;
/// The way that has been driven since the landmark was used, in units of that distance.
constexpr double leastWayAway = 2;

/// The same in units of the depth at which it was first seen. A robot that looks about a room needs each sighting at
/// once.
constexpr double leastLap = 4;

constexpr std::size_t leastHeld = 3;

/// A landmark's position less the vehicle's, times `rho`. That is one for a point.
struct ScaledRay {
    ScaledRay(const GaussianState& state, Block landmark)
        : baseline(state.mean().segment<2>(landmark.offset) - state.mean().head<2>()), ray(baseline)
    {
        if (landmark.size == 2)
            return;
        const models::Gaussian depth = state.marginal(landmark.offset + 2);
        rho = std::hypot(depth.mean, depth.sigma());
        ray = depth.mean * baseline + models::unitVector(state.mean()[landmark.offset + 3]);
        lengthVariance = depth.variance * baseline.squaredNorm();
    }

    /// Its root mean square, since a vague landmark may seem to be right at the sensor.
    double length() const { return std::sqrt(ray.squaredNorm() + lengthVariance); }

    Eigen::Vector2d baseline;
    Eigen::Vector2d ray;
    double rho = 1; ///< its root mean square
    double lengthVariance = 0;
};

// A turn of the ray is linear in the bearing, so it is measured in the frame of the vehicle or of the first ray,
// whichever leaves less.
double vaguenessOf(const GaussianState& state, Block landmark)
{
    const ScaledRay scaled(state, landmark);
    const bool isPoint = landmark.size == 2;
    const Eigen::Vector2d swing = scaled.rho * models::perpendicular(scaled.baseline);
    const Eigen::Vector2d turn = models::perpendicular(scaled.ray);
    const auto varianceIn = [&](double ofVehicle) {
        double sum = 0;
        for (Index axis = 0; axis < 2; ++axis) {
            Combination error{LocalIndices(4), LocalVector(4)};
            error.indices << axis, landmark.offset + axis, PlanarMap::headingIndex, landmark.offset + landmark.size - 1;
            error.weights << -scaled.rho, scaled.rho, -ofVehicle * turn[axis],
                isPoint ? 0 : ofVehicle * turn[axis] - swing[axis];
            sum += state.marginal(error).variance;
        }
        return sum;
    };
    return std::sqrt(std::min(varianceIn(1), varianceIn(isPoint ? 1 : 0))) / scaled.length();
}

} // namespace

void ReturnWatch::move(const api::Odometry& odometry)
{
    odometer_ += Eigen::Vector2d(odometry.motion.data()).norm();
}

void ReturnWatch::noteUse(api::LandmarkId id, const GaussianState& state, Block landmark)
{
    Track& track = tracks_[id];
    track = {.usedAt = odometer_, .rho = track.rho};
    if (landmark.size > 2) {
        const models::Gaussian rho = state.marginal(landmark.offset + 2);
        track.rho = std::sqrt(rho.mean * rho.mean + rho.variance);
    }
}

bool ReturnWatch::isReturn(api::LandmarkId id, const GaussianState& state, Block landmark) const
{
    const ScaledRay scaled(state, landmark);
    const double way = odometer_ - tracks_[id].usedAt;
    return way * tracks_[id].rho > leastLap && scaled.rho * way > leastWayAway * scaled.length() &&
           vaguenessOf(state, landmark) > returnAbove;
}

bool ReturnWatch::isClosed(const GaussianState& state, Block landmark)
{
    // A landmark at infinity makes any pose fit, so to put it there closes nothing.
    constexpr double leastSigmas = 2;
    const models::Gaussian rho = state.marginal(landmark.offset + 2);
    return rho.mean > leastSigmas * rho.sigma() && vaguenessOf(state, landmark) < closedBelow;
}

bool ReturnWatch::isLinearFromHere(const GaussianState& state, Block landmark, double index)
{
    const ScaledRay scaled(state, landmark);
    const double rho = state.mean()[landmark.offset + 2];
    const Eigen::Vector2d first = models::unitVector(state.mean()[landmark.offset + 3]);
    const Eigen::Vector2d along = scaled.ray / scaled.ray.squaredNorm();
    Combination logRange{LocalIndices(6), LocalVector(6)};
    logRange.indices << 0, 1, landmark.indices();
    logRange.weights << -rho * along, rho * along, -along.dot(first) / rho, models::cross(first, along);
    return rho > 0 && 4 * state.marginal(logRange).sigma() < index;
}

void ReturnWatch::hold(api::LandmarkId id)
{
    // One more landmark tells far more than one more bearing.
    if (!std::exchange(tracks_[id].isHeld, true))
        dueAt_ = std::min(dueAt_, held_ + leastHeld);
    ++held_;
}

bool ReturnWatch::isDue() const
{
    return held_ >= std::max(dueAt_, leastHeld);
}

void ReturnWatch::noteAttempt(bool hasClosed)
{
    constexpr std::ptrdiff_t enoughLandmarks = 3;
    constexpr std::size_t mostFailures = 10;
    if (!hasClosed && std::ranges::count(tracks_, true, &Track::isHeld) >= enoughLandmarks)
        ++failures_;
    const bool givesUp = failures_ > mostFailures;
    for (Track& track : tracks_) {
        track.usedAt = givesUp ? odometer_ : track.usedAt;
        track.isHeld = track.isHeld && !givesUp && !hasClosed;
    }
    if (hasClosed || givesUp)
        held_ = failures_ = 0;
    dueAt_ = 2 * held_;
    if (hasClosed)
        sinceClosed_ = 0;
}

bool ReturnWatch::followUp()
{
    if (!sinceClosed_)
        return false;
    constexpr std::array<std::size_t, 3> due{6, 20, 64};
    return std::ranges::count(due, ++*sinceClosed_) > 0;
}

} // namespace rhoscope::kit
