#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/estimation/gaussian_state.h"

#include <cstddef>
#include <optional>
#include <vector>

namespace rhoscope::kit {

/// Tells which sightings are returns: of a landmark that was left long ago, from a pose that has since grown too vague
/// against its distance for any linearisation. A landmark is a block of two states, or of four in inverse depth.
class ReturnWatch {
public:
    /// Makes room for the ids under `count`.
    void resize(std::size_t count) { tracks_.resize(count); }
    void move(const api::Odometry& odometry);
    void begin(api::LandmarkId id) { tracks_[id] = {.usedAt = odometer_}; }
    /// Of a landmark that is sighted in the ordinary way.
    void noteUse(api::LandmarkId id, const GaussianState& state, Block landmark);

    bool isReturn(api::LandmarkId id, const GaussianState& state, Block landmark) const;
    /// Whether a belief has put the pose clearly within reach of a linearisation. The landmark is anchored.
    static bool isClosed(const GaussianState& state, Block landmark);

    /// Whether the landmark's place about the vehicle is so well known that its linearity index from there is under
    /// `index`, however vague its depth from the anchor is.
    static bool isLinearFromHere(const GaussianState& state, Block landmark, double index);

    /// Counts a sighting that is held back.
    void hold(api::LandmarkId id);
    /// Whether enough have been held back to try to close the loop, or to try again.
    bool isDue() const;
    /// After many that fail though several landmarks are held, the data do not fit the model, and all are let through.
    void noteAttempt(bool hasClosed);
    /// Counts a step with sightings. True at the few after a closure at which it should be revised once more.
    bool followUp();

private:
    struct Track {
        double usedAt = 0; ///< by the odometer
        double rho = 1;    ///< the root mean square of its inverse depth, when it was last used while anchored
        bool isHeld = false;
    };

    std::vector<Track> tracks_; ///< by id
    double odometer_ = 0;
    std::size_t held_ = 0;  ///< since a loop was last closed
    std::size_t dueAt_ = 0; ///< of those
    std::size_t failures_ = 0;
    std::optional<std::size_t> sinceClosed_;
};

} // namespace rhoscope::kit
