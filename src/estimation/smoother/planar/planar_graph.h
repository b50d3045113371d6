#pragma once

#include "rhoscope/smoother/answers.h"

namespace rhoscope::kit {

/// The poses of a planar log, linked by their odometry.
class PlanarGraph final : public SlamGraph {
public:
    PlanarGraph(const SmootherOptions& options, double sensorOffset);

    /// `odometry` leads to it from the one before, and is not used for the first.
    void addPose(const api::Pose& pose, const api::Odometry& odometry, std::span<const api::Bearing> bearings);

    void addRows(LeastSquares& solver) const override;
    void pose(api::PoseBelief& pose) const override;
    bool pastPose(std::size_t step, api::Pose& pose) const override;

private:
    struct Move {
        Eigen::Vector3d motion;
        Eigen::Matrix3d whitening;
    };

    std::vector<api::Misfit> predictionMisfits(std::span<const RowFit> rows) const override;

    std::vector<Move> moves_;
};

} // namespace rhoscope::kit
