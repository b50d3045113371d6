#pragma once

#include "rhoscope/api/input.h"

#include <Eigen/Core>

#include <cstddef>
#include <optional>
#include <vector>

// What RobustFilter watches, to tell when it has gone wrong. Neither class touches the estimate.
namespace rhoscope::kit {

/// Which sightings fit, and what a run of misses says: that a landmark is wrong, or that the pose is.
class MissTally {
public:
    /// Makes room for the ids under `count`.
    void resize(std::size_t count) { tracks_.resize(count); }
    /// `heading` is that after the move.
    void move(const api::Odometry& odometry, double heading);
    /// A sighting counts as a miss until judge() finds that it fits, so one that the gate drops stays a miss.
    void expect(api::LandmarkId id);
    /// Whether a sighting at that squared Mahalanobis distance fits.
    bool judge(api::LandmarkId id, double squaredDistance);
    /// The squared distance beyond which a sighting is a miss. It rises while most innovations are too large.
    double limit() const;

    /// Of any landmarks, since the last sighting that fitted.
    int missesInARow() const { return misses_; }
    bool wasMissed(api::LandmarkId id) const { return tracks_[id].misses > 0; }
    /// Whether its sightings are against it, and the pose is not to blame.
    bool isWrong(api::LandmarkId id) const;
    void forget(api::LandmarkId id) { tracks_[id] = {}; }
    /// Noise to add to the pose, if the sightings of several landmarks are against it. It is more each time.
    std::optional<Eigen::Matrix3d> takeSlip();

private:
    struct Track {
        std::size_t fits = 0;
        std::size_t misses = 0;     ///< in a row
        std::size_t fitsBefore = 0; ///< of all landmarks, when those misses began
    };

    std::vector<Track> tracks_; ///< by id
    std::size_t fits_ = 0;
    double scale_ = 1; ///< follows the median of the squared distances, over what it should be

    // Since the last sighting that fitted.
    int misses_ = 0;
    int slips_ = 0;
    api::LandmarkId lastMissed_ = 0;
    bool missedSeveral_ = false;
    Eigen::Matrix3d drift_ = Eigen::Matrix3d::Zero(); ///< the covariance that the pose has gained
};

/// When to linearise the history again. Doubt is counted in sightings whose linearisation may have been wrong. The
/// intervals grow with the history, so all revisions together cost about ten times the last.
class RevisionSchedule {
public:
    void doubt(double sightings) { doubt_ += sightings; }
    bool isDue(std::size_t steps) const;
    /// `isSettled` if it hardly changed anything.
    void noteRevision(std::size_t steps, bool isSettled);
    /// Counts the multiplications of a revision of a long history. False once they have come to some seconds in all.
    bool afford(double work);

private:
    double doubt_ = 0;
    double spent_ = 0;

    // At the last revision.
    double doubtThen_ = 0;
    std::size_t stepsThen_ = 0;
    bool wasSettled_ = true;
};

} // namespace rhoscope::kit
