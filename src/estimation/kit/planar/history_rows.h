#pragma once

#include "rhoscope/estimation/planar_history.h"

#include <Eigen/Core>

#include <cstddef>
#include <span>
#include <vector>

// The sightings of a history as the rows of a linear problem.
namespace rhoscope::kit {

/// A gradient by the pose and then one anchored landmark.
using RowGradient = Eigen::Matrix<double, 7, 1>;

/// A sighting, linearised about a guess.
struct HistoryRow {
    /// The squared number of sigmas at which a sighting keeps a quarter of its weight (Geman and McClure).
    static constexpr double squaredLossScale = 25;

    bool isFirst = false;
    Eigen::Vector2d ray; ///< rho (a - s) + m, in the frame of the sensor
    double residual = 0;
    RowGradient J_bearing;
    RowGradient J_logLength; ///< of the ray
    double depth = 0;        ///< from the anchor
    double variance = 0;
    bool isLine = false; ///< see straighten()

    // Found by the forward pass.
    Index state = 0;               ///< the first of its landmark
    bool drops = false;            ///< whether that left the state after it
    double weightedInnovation = 0; ///< v / S
    double push = 0;               ///< the cost has the term -push * log(range)

    void leaveOut()
    {
        J_bearing.setZero();
        residual = 0;
        isLine = true;
    }
    RowGradient J_logRange() const { return J_logLength - depth * RowGradient::Unit(5); }

    template <typename Vector>
    double bearingOf(const Vector& x) const
    {
        return J_bearing.head<3>().dot(x.template head<3>()) + J_bearing.tail<4>().dot(x.template segment<4>(state));
    }
};

void linearise(const PlanarHistory& history, double sensorOffset, const PlanarHistory::Guess& guess,
               std::vector<HistoryRow>& rows);

/// Sets their variances, and gives the factor by which the stated ones were found to be too small.
/// While the guess is poor, or if the noise is understated, sigmas are those of the median residual.
double weigh(const PlanarHistory& history, std::vector<HistoryRow>& rows);

/// Makes lines of the rows `held` if they are far off, and with `takesStrays` of any other that is. False if none is.
///
/// A bearing that misses by a radian has no useful gradient. That the landmark lies on its line, ray x measured = 0, is
/// linear in the ray however far off the guess is. It does not tell ahead from behind, so it serves only to come near.
bool straighten(const PlanarHistory& history, std::span<const std::size_t> held, bool takesStrays, double scale,
                std::vector<HistoryRow>& rows);

} // namespace rhoscope::kit
