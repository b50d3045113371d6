#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/estimation/depth_quadrature.h"
#include "rhoscope/estimation/landmark_map.h"
#include "rhoscope/estimation/planar_filter.h"
#include "rhoscope/estimation/workspace.h"

#include <Eigen/Core>

#include <memory>
#include <vector>

namespace rhoscope::kit {

/// Second-order inverse depth, with a cure for each way in which that fails. docs/robust.md has the reasons.
class RobustFilter : public PlanarFilter {
public:
    explicit RobustFilter(const api::Setup& setup);

protected:
    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<RobustFilter>(*this); }
    void gather(const api::Step& step) override;
    void innovate() override;
    bool update() override;

private:
    /// Whether the sensor is still on the landmark's first ray, as far as the filter can tell.
    bool isDeadAhead(const Sighting& sighting) const;
    /// Of a landmark that the sensor has not passed, though it is `along` from the anchor. False if there was no need.
    bool keepAhead(const MapEntry& entry, double along);
    bool updateLinearly();
    void updateExactly(const Sighting& sighting);
    /// Corrects the state in the way that `correction` does, and turns the covariance with it.
    template <typename Correction>
    void correctInvariantly(const Correction& correction);

    std::vector<Eigen::Vector2d> lastBaselines_; ///< by id, from the sensor to the anchor at the last sighting

    Scratch<std::vector<api::LandmarkId>> moved_;
    Scratch<std::vector<api::LandmarkId>> curved_;
    Scratch<std::vector<Sighting>> exact_;
    Scratch<PaddedColumns> shift_;
    Scratch<DepthQuadrature> quadrature_;
};

} // namespace rhoscope::kit
