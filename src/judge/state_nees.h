#pragma once

#include "rhoscope/api/estimate.h"
#include "rhoscope/host/filter_handle.h"
#include "rhoscope/host/snapshot.h"

namespace rhoscope {

struct StateNees {
    double value;     ///< e'P^+ e
    std::size_t rank; ///< of P, which is what a consistent filter's value is on average
};

/// P is singular, since anchors copy the pose. The error is taken in the states that a pivoted Cholesky factor finds
/// independent.
StateNees neesOf(Eigen::VectorXd error, Eigen::MatrixXd covariance);

/// Of the whole state in the filter's own coordinates, against the true anchors, depths and angles. Empty without
/// truth, or unless the state is the pose and then each landmark in the order of models::AnchoredLandmark, or as x, y.
std::optional<StateNees> stateNees(const api::Estimate& estimate, const Log& log, std::size_t step,
                                   const std::vector<DepthScale>& scales);

} // namespace rhoscope
