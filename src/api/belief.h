#pragma once

#include "rhoscope/api/estimate.h"

// What an Estimate cannot say. A filter offers each of these through Filter::extension(). They tell of its present
// belief: during Observer::stage() that of the stage, and otherwise that of Filter::estimate(). Since revision 2.
namespace rhoscope::api {

/// One part of a landmark that is a weighted sum. May grow.
struct Member {
    double weight = 0; ///< the host scales those of a landmark to a sum of one
    /// On the ray of the whole, in any of the filter's depth coordinates. With no variance in that, it is a sample.
    Landmark landmark;
};

/// Depths that are sums of Gaussians, or samples. Estimate::landmark() still gives one Gaussian that sums each up: it
/// is what the run is judged by, and the sum is drawn in its depth coordinate.
class Mixtures {
public:
    static constexpr std::string_view interfaceId = "org.rhoscope.Mixtures/1";

    /// False past the last, and so at once for a landmark that is one Gaussian.
    virtual bool member(LandmarkId landmark, std::size_t index, Member& member) const = 0;

protected:
    ~Mixtures() = default;
};

/// A sighting that has been put aside, of a landmark that is not yet in the map. May grow.
struct WaitingRay {
    LandmarkId landmark = 0;
    std::size_t step = 0; ///< at which it was taken
    std::array<double, 3> origin{};
    double azimuth = 0;
    double elevation = 0;
};

class WaitingRays {
public:
    static constexpr std::string_view interfaceId = "org.rhoscope.WaitingRays/1";

    /// False past the last.
    virtual bool ray(std::size_t index, WaitingRay& ray) const = 0;

protected:
    ~WaitingRays() = default;
};

/// Consecutive rows of the state. May grow.
struct StatePart {
    std::size_t offset = 0;
    std::size_t size = 0;
    std::string_view name; ///< "past pose". It lives as long as the filter

    bool isOfLandmark = false;
    LandmarkId landmark = 0;
    bool isOfStep = false;
    std::size_t step = 0;
};

/// Names the rows of the joint covariance. Those of no part are a landmark's, as it states them, or else the vehicle's.
class StateLayout {
public:
    static constexpr std::string_view interfaceId = "org.rhoscope.StateLayout/1";

    /// False past the last.
    virtual bool part(std::size_t index, StatePart& part) const = 0;

protected:
    ~StateLayout() = default;
};

/// A filter that puts off its work on the landmarks that are out of sight. To ask the Estimate for those costs far more
/// than a step, so a host that follows every step asks here for the others.
class ActiveLandmarks {
public:
    static constexpr std::string_view interfaceId = "org.rhoscope.ActiveLandmarks/1";

    /// False while all are active.
    virtual bool hasPassive() const = 0;
    /// False past the last. Those that the latest step sighted are among them. Their place in the state is not given.
    virtual bool activeLandmark(std::size_t index, Landmark& landmark) const = 0;
    /// About how much memory a clone adds, given that it shares what it can.
    virtual std::size_t cloneBytes() const = 0;

protected:
    ~ActiveLandmarks() = default;
};

} // namespace rhoscope::api
