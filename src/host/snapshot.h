#pragma once

#include "rhoscope/api/belief.h"
#include "rhoscope/log/log.h"
#include "rhoscope/models/gaussian.h"

#include <functional>

namespace rhoscope {

class FilterHandle;

using PoseCovariance = Eigen::Matrix<double, 6, 6>;

/// An api::PoseBelief seen from above. A run keeps one for every step, so a planar one holds no more than that.
struct BodyBelief {
    struct Spatial {
        models::Pose3 mean;
        PoseCovariance covariance;
    };

    Pose2 mean;
    Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
    std::shared_ptr<const Spatial> spatial; ///< of a log in space

    models::Pose3 body() const { return spatial ? spatial->mean : lifted(mean); }
    /// Of a PoseVector.
    PoseCovariance bodyCovariance() const;

    bool isFinite() const { return mean.vector().allFinite() && covariance.allFinite(); }

    static BodyBelief of(const api::Estimate& estimate, const Log& log);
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
    std::shared_ptr<const api::Landmark> spatial; ///< all of it, for a log in space

    /// Of a weighted sum, which the rest only sums up. Their weights add up to one.
    std::vector<LandmarkBelief> members;
    double weight = 1;

    Eigen::Vector3d point() const;
};

/// Rows of the state, by the name that the user knows them by.
struct NamedStates {
    std::size_t offset = 0;
    std::size_t size = 0;
    QString name;
    std::optional<LandmarkId> landmark;
};

/// What a filter offers beyond its estimate. Each may be null, and lives as long as the filter.
struct BeliefExtensions {
    const api::Mixtures* mixtures = nullptr;
    const api::WaitingRays* waiting = nullptr;
    const api::StateLayout* layout = nullptr;

    static BeliefExtensions of(FilterHandle& filter);
};

/// A copy of what a filter believes at one moment, without its joint covariance.
struct Snapshot {
    BodyBelief pose;
    std::vector<LandmarkBelief> landmarks;
    std::size_t stateSize = 0;

    QString undetermined;
    std::vector<api::WaitingRay> waiting;
    std::vector<NamedStates> layout; ///< as far as the filter states it

    LandmarkBelief& add(const api::Landmark& landmark);
    const LandmarkBelief* find(LandmarkId id) const;
    /// The part of the layout that holds that row, or else the landmark, or else the vehicle.
    NamedStates statesAt(std::size_t row, const Log& log) const;

    /// Throws PluginFault if the estimate names a landmark, a depth scale or a state that does not exist.
    static Snapshot of(const api::Estimate& estimate, const Log& log, std::size_t scaleCount,
                       const BeliefExtensions& extensions = {});
    /// Of the landmarks that forEachActiveLandmark() visits.
    static Snapshot ofActive(const api::Estimate& estimate, const api::ActiveLandmarks* active, const Log& log,
                             std::size_t scaleCount);
};

/// Each landmark of an estimate in turn. Throws PluginFault as Snapshot::of() does.
void forEachLandmark(const api::Estimate& estimate, const Log& log, std::size_t scaleCount,
                     const std::function<void(const api::Landmark&)>& visit);

/// The same without those that are passive, which would cost far more. `active` is null for a filter that has none.
void forEachActiveLandmark(const api::Estimate& estimate, const api::ActiveLandmarks* active, const Log& log,
                           std::size_t scaleCount, const std::function<void(const api::Landmark&)>& visit);

/// Throws PluginFault unless the log has that landmark.
void checkLandmarkId(LandmarkId id, const Log& log);

} // namespace rhoscope
