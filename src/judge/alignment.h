#pragma once

#include "trace.h"

#include <map>

// Bringing a run and its truth together.
namespace rhoscope {

/// The best fit of poses, from step 0 on, to the log's truth. Empty if too few steps have any.
std::optional<Alignment> alignPoses(std::span<const models::Pose3> poses, const Log& log, bool knowsScale);

/// The same of a run's trajectory or, where the truth is landmarks alone, of those that the filter has placed.
std::optional<Alignment> alignTrace(const Trace& trace);

/// How far a landmark truly is from where the sensor stood at that step.
std::optional<double> trueDepth(const Log& log, LandmarkId id, std::size_t step);

/// The truth in the frame and the unit of a run. A filter's covariance is relative to its start, so its errors are
/// taken with the truth moved to the first pose that has any, and not after the best fit, which would flatter them.
class Footing {
public:
    /// With no truth.
    Footing() = default;
    Footing(const Trace& trace, const Alignment& fit);

    /// The step at which the two were made to agree.
    std::size_t firstStep() const { return firstStep_; }
    /// If not, the truth is turned as in the best fit, and only positions are compared.
    bool hasAttitudes() const { return hasAttitudes_; }
    /// The truth has attitudes, but of another frame than the body's or the sensor's.
    bool hasForeignAttitudes() const { return hasForeignAttitudes_; }

    std::optional<models::Pose3> truthAt(std::size_t step) const;

private:
    void anchor(const Trace& trace, const Alignment& fit, const Eigen::Matrix3d& turn);
    double attitudeRms(const Trace& trace) const;
    /// About the angle between the two paths, if the best fit shows them to have one shape. Otherwise zero.
    double courseRms(const Trace& trace, const Alignment& fit) const;

    std::shared_ptr<const Log> log_;
    models::Similarity toRun_;
    models::Pose3 onBody_; ///< what the run takes for its pose, in the frame of the truth's
    /// For a slow truth, by step: the estimate's own shift, in the world, and turn, on the body, from a sample's time.
    std::map<std::size_t, models::Pose3> backToStep_;
    std::size_t firstStep_ = 0;
    bool hasAttitudes_ = false;
    bool hasForeignAttitudes_ = false;
};

/// What a run that does not know its scale takes for its pose: the body's attitude at the sensor's place.
models::Pose3 estimatedPartOfBody(const Log& log, bool knowsScale);

} // namespace rhoscope
