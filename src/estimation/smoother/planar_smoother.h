#pragma once

#include "answers.h"
#include "rhoscope/estimation/robust_filter.h"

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
    std::vector<Move> moves_;
};

/// The robust filter gives the estimate at each current time, and the start for one solve of the whole log at its end.
class PlanarSmoother final : public RobustFilter {
public:
    explicit PlanarSmoother(const api::Setup& setup);

    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;
    const api::Estimate& estimate() const override;
    api::Filter* branch(const api::Setup& /*setup*/, api::Host& /*host*/) const override { return nullptr; }

private:
    struct Record {
        api::Pose pose;
        api::Odometry odometry;
        std::vector<api::Bearing> bearings;
    };

    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<PlanarSmoother>(*this); }
    PlanarGraph makeGraph() const;

    SmootherOptions smoothing_;
    std::vector<std::shared_ptr<const Record>> records_; ///< which clones share
    std::shared_ptr<const PlanarGraph> final_;
};

} // namespace rhoscope::kit
