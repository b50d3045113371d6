#pragma once

#include "rhoscope/api/estimate.h"
#include "rhoscope/log/log.h"
#include "rhoscope/models/gaussian.h"

namespace rhoscope {

/// Seen from above.
struct PoseBelief {
    struct Spatial {
        models::Pose3 mean;
        Eigen::Matrix3d positionCovariance;
        Eigen::Matrix3d attitudeCovariance;
    };

    Pose2 mean;
    Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
    std::shared_ptr<const Spatial> spatial; ///< of a camera

    models::Pose3 body() const { return spatial ? spatial->mean : lifted(mean); }

    bool isFinite() const { return mean.vector().allFinite() && covariance.allFinite(); }

    static PoseBelief of(const api::Estimate& estimate, const Log& log);
};

/// The planar part of an api::Landmark.
struct LandmarkBelief {
    LandmarkId id = 0;
    bool anchored = false;
    Eigen::Vector2d position;
    Eigen::Matrix2d positionCovariance;

    std::size_t anchorStep = 0;
    Pose2 ray;               ///< the anchor, and the direction from it
    std::uint32_t scale = 0; ///< which of the run's depth scales `depth` is in
    models::Gaussian depth;
    Eigen::Matrix4d rayCovariance; ///< in the order of models::AnchoredLandmark

    std::size_t stateOffset = 0;
    std::size_t stateSize = 0;
    models::Gaussian guess;                       ///< that is part of `depth`; with no variance if there is none
    std::shared_ptr<const api::Landmark> spatial; ///< all of it, in a camera's run
};

/// A copy of what a filter believes at one moment, without its joint covariance.
struct Snapshot {
    PoseBelief pose;
    std::vector<LandmarkBelief> landmarks;
    std::size_t stateSize = 0;

    QString undetermined;

    const LandmarkBelief* find(LandmarkId id) const;

    /// Throws PluginFault if the estimate names a landmark, a depth scale or a state that does not exist.
    static Snapshot of(const api::Estimate& estimate, const Log& log, std::size_t scaleCount);
};

models::Pose3 bodyOf(const api::Pose& pose);

/// Throws PluginFault unless the log has that landmark.
void checkLandmarkId(LandmarkId id, const Log& log);

/// How far a landmark truly is from where the sensor stood at that step. Empty without truth.
std::optional<double> trueDepth(LandmarkId id, std::size_t anchorStep, const Log& log);

} // namespace rhoscope
