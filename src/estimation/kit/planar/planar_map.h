#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/landmark_map.h"
#include "rhoscope/estimation/measurements.h"
#include "rhoscope/estimation/workspace.h"
#include "rhoscope/models/depth_law.h"
#include "rhoscope/models/gaussian.h"
#include "rhoscope/models/pose2.h"

#include <Eigen/Core>

#include <memory>
#include <vector>

namespace rhoscope::kit {

/// A pose in the plane, which moves by odometry and measures bearings, with its landmarks.
class PlanarMap final : public LandmarkMap {
public:
    static constexpr Block poseBlock{0, 3};
    static constexpr Index headingIndex = 2;

    PlanarMap(const models::Pose2& start, double sensorOffset, std::shared_ptr<const models::DepthLaw> law);

    double sensorOffset() const { return sensorOffset_; }
    models::Pose2 meanPose() const { return models::Pose2::fromVector(state().mean().head<3>()); }
    /// For a filter in the invariant form, whose errors of position bend with that of the heading. pose() then gives
    /// their mean square, which after much drift is wider than the state's covariance across its long axis.
    void setInvariant(bool isInvariant) { isInvariant_ = isInvariant; }

    bool predict(const api::Step& step) override;
    void list(const api::Step& step, std::vector<Sighting>& sightings) const override;
    bool expand(const Sighting& sighting, const VectorView& state, Derivatives derivatives,
                MeasurementRow* rows) const override;
    bool add(const Sighting& sighting, const models::Gaussian& prior) override;
    Eigen::Vector3d sensorPosition() const override;
    void pose(api::PoseBelief& pose) const override;

private:
    Combination sensorAlong(const Eigen::Vector3d& direction) const override;

    double sensorOffset_;
    bool isInvariant_ = false;
};

} // namespace rhoscope::kit
