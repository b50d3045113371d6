#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/estimation/planar_map.h"
#include "rhoscope/models/landmark.h"

#include <Eigen/Core>

#include <cstddef>
#include <memory>
#include <span>
#include <variant>
#include <vector>

namespace rhoscope::kit {

/// The beginning of a planar log as a filter saw it, kept so that it can be linearised again. It closes for good, and
/// frees its memory, when that would cost too much.
class PlanarHistory {
public:
    struct Moment {
        Eigen::Vector3d motion;
        Eigen::Matrix3d noise; ///< of the motion
        std::size_t end;       ///< of its sightings in seen()
    };
    struct Seen {
        std::size_t landmark; ///< its place in the map
        double bearing;
        double variance;
        bool isHeld = false; ///< the filter held it back, so the poses may be far from fitting it
    };
    /// From where the sensor was at a landmark's first sighting.
    struct Ray {
        double rho;
        double angle;
    };
    struct Guess {
        std::vector<Eigen::Vector3d> poses; ///< at each moment
        std::vector<Ray> rays;              ///< of each landmark
    };
    struct Origin {
        api::LandmarkId id;
        std::size_t moment; ///< of its first sighting
        /// Where the last revision or the last sighting that was used has left it. The map may since have moved away
        /// from the poses of the history.
        std::variant<Ray, models::AnchoredLandmark, Eigen::Vector2d> place;
    };

    PlanarHistory() = default;
    /// Shares what has been recorded, to which the original only adds.
    PlanarHistory(const PlanarHistory& other) { *this = other; }
    PlanarHistory& operator=(const PlanarHistory& other);
    ~PlanarHistory() = default;

    /// At the end of a step, when the map has all of its landmarks. The sightings of `held` were not used.
    void record(const api::Step& step, const PlanarMap& map, std::span<const api::LandmarkId> held);
    /// Of a landmark that leaves the map.
    void forget(api::LandmarkId id);
    void close();

    bool isOpen() const { return isOpen_; }
    /// Whether it is short enough to be revised often, and not only to close a loop.
    bool isShort() const { return isShort_; }
    std::size_t length() const { return length_; }

    /// Makes all that it shares with clones its own, as all that follows needs.
    void gather();
    const std::vector<Moment>& moments() const { return own_->moments; }
    const std::vector<Seen>& seen() const { return own_->seen; }
    /// In the order of the map.
    const std::vector<Origin>& origins() const { return origins_; }
    /// The best guess at each moment: the last revision's, and after that the filter's own.
    const std::vector<Eigen::Vector3d>& poses() const { return own_->poses; }
    void setGuess(const Guess& guess);
    /// The sightings that were held back count as any others from now on.
    void release();

private:
    struct Part {
        std::vector<Moment> moments;
        std::vector<Seen> seen;
        std::vector<Eigen::Vector3d> poses;
    };

    /// The beginning of a part, which may still grow.
    struct Slice {
        std::shared_ptr<const Part> part;
        std::size_t moments;
        std::size_t seen;
    };

    /// With all the room that it will ever need, so that it neither moves nor allocates.
    static std::shared_ptr<Part> newPart();
    /// False if there is none.
    bool makeRoom(std::size_t sightings, std::size_t landmarks);
    /// False if the map has changed in a way that the step does not explain.
    bool append(const api::Step& step, const PlanarMap& map, std::span<const api::LandmarkId> held);

    std::vector<Slice> shared_;
    std::shared_ptr<Part> own_; ///< what follows those; null until it is needed
    std::size_t length_ = 0;
    std::size_t seenCount_ = 0;
    std::vector<Origin> origins_;
    bool isOpen_ = true;
    bool isShort_ = true;
};

} // namespace rhoscope::kit
