#pragma once

#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/models/bearing.h"

#include <vector>

namespace rhoscope::kit {

using models::Derivatives;

/// One measured number, expanded about a state. It names the few states that it depends on.
struct MeasurementRow {
    double residual = 0; ///< measured less predicted, wrapped if it is an angle
    double noise = 0;    ///< its variance
    Combination gradient;
    LocalMatrix hessian; ///< over the gradient's indices; with Derivatives::Second only
};

/// The sightings of one update. Update rules know a sensor through this alone.
class Measurements {
public:
    virtual ~Measurements() = default;

    /// False if a prediction does not exist at that state.
    virtual bool expand(const Eigen::VectorXd& state, Derivatives derivatives,
                        std::vector<MeasurementRow>& rows) const = 0;
};

} // namespace rhoscope::kit
