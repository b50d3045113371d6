#include "rhoscope/estimation/robust_watch.h"

#include "rhoscope/models/pose2.h"

#include <algorithm>

namespace rhoscope::kit {

void MissTally::move(const api::Odometry& odometry, double heading)
{
    const auto motion = models::Pose2::fromVector(Eigen::Vector3d(odometry.motion.data()));
    const auto [pose, F, G] = models::compose({{0, 0}, heading - motion.heading}, motion);
    drift_ = F * drift_ * F.transpose() + G * Eigen::Matrix3d(odometry.covariance.data()) * G.transpose();
}

void MissTally::expect(api::LandmarkId id)
{
    if (tracks_[id].misses++ == 0)
        tracks_[id].fitsBefore = fits_;
    if (misses_++ > 0 && id != lastMissed_)
        missedSeveral_ = true;
    lastMissed_ = id;
}

double MissTally::limit() const
{
    constexpr double fiveSigmas = 25;
    return fiveSigmas * std::max(scale_, 1.0);
}

bool MissTally::judge(api::LandmarkId id, double squaredDistance)
{
    constexpr double usualMedian = 0.455; // of chi-square with one degree of freedom
    constexpr double rate = 1.1;
    constexpr double leastScale = 0.5; // so that overstated noise does not make it slow to rise

    const bool fits = squaredDistance < limit();
    scale_ = squaredDistance > usualMedian * scale_ ? scale_ * rate : std::max(scale_ / rate, leastScale);
    if (fits) {
        tracks_[id] = {.fits = tracks_[id].fits + 1};
        ++fits_;
        misses_ = slips_ = 0;
        missedSeveral_ = false;
        drift_.setZero();
    }
    return fits;
}

// A landmark gets as many misses as it has had fits, within limits. Once a few sightings have borne it out, as many of
// other landmarks must have fitted meanwhile.
bool MissTally::isWrong(api::LandmarkId id) const
{
    constexpr std::size_t fewMisses = 3;
    constexpr std::size_t mostMisses = 20;
    const Track& track = tracks_[id];
    return track.misses >= std::clamp(track.fits, fewMisses, mostMisses) &&
           (track.fits < fewMisses || fits_ - track.fitsBefore >= track.misses);
}

std::optional<Eigen::Matrix3d> MissTally::takeSlip()
{
    constexpr int leastMisses = 4;
    constexpr int mostSlips = 8; // each doubles the sigmas of the drift
    if (misses_ < leastMisses || !missedSeveral_ || slips_ == mostSlips || !(drift_.trace() > 0))
        return std::nullopt;
    ++slips_;
    const Eigen::Matrix3d noise = 3 * drift_;
    drift_ += noise;
    return noise;
}

bool RevisionSchedule::isDue(std::size_t steps) const
{
    constexpr double leastDoubt = 3;
    constexpr std::size_t leastInterval = 3;
    // By how much the history has grown.
    constexpr double soon = 1.1;
    constexpr double late = 1.5;

    const bool isRestless = !wasSettled_ || doubt_ > doubtThen_ + 1;
    return doubt_ > leastDoubt &&
           static_cast<double>(steps) > (isRestless ? soon : late) * static_cast<double>(stepsThen_ + leastInterval);
}

bool RevisionSchedule::afford(double work)
{
    constexpr double most = 2e10;
    spent_ += work;
    return spent_ <= most;
}

void RevisionSchedule::noteRevision(std::size_t steps, bool isSettled)
{
    doubtThen_ = doubt_;
    stepsThen_ = steps;
    wasSettled_ = isSettled;
}

} // namespace rhoscope::kit
