#pragma once

#include "rhoscope/api/input.h"
#include "rhoscope/estimation/depth_quadrature.h"
#include "rhoscope/estimation/landmark_map.h"
#include "rhoscope/estimation/planar_filter.h"
#include "rhoscope/estimation/workspace.h"

#include <Eigen/Core>

#include <memory>
#include <optional>
#include <vector>

namespace rhoscope::kit {

struct Revision;

/// Second-order inverse depth, with a cure for each way in which that fails. docs/robust.md has the reasons.
class RobustFilter : public PlanarFilter {
public:
    explicit RobustFilter(const api::Setup& setup);

    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;

protected:
    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<RobustFilter>(*this); }
    bool allowsPassive() const override { return typeid(*this) == typeid(RobustFilter); }
    void reconfigure(const Parameters& parameters) override;
    void gather(const api::Step& step) override;
    void innovate() override;
    bool update() override;
    void add(const api::Step& step) override;

private:
    /// What it needs to notice that it has gone wrong, and to recover.
    struct Hindsight;

    /// Whether the sensor is still on the landmark's first ray, as far as the filter can tell.
    bool isDeadAhead(const Sighting& sighting) const;
    /// Of a landmark that the sensor has not passed, though it is `along` from the anchor. False if there was no need.
    bool keepAhead(const MapEntry& entry, double along);
    /// Takes them out of the known sightings, as long as a revision could use them later.
    void holdReturns();
    bool updateLinearly();
    void updateExactly(const Sighting& sighting);
    /// Corrects the state in the way that `correction` does, and turns the covariance with it.
    template <typename Correction>
    void correctInvariantly(const Correction& correction);

    /// False with a gate so narrow that it drops sound sightings, for then a miss tells nothing.
    bool mayRecover() const;
    void loosenPose();
    /// How far the use of a sighting of this anchored landmark is a reason to revise, from 0 to 2.
    double doubtOf(const MapEntry& entry, const Sighting& sighting, const Eigen::Vector2d& baseline,
                   double rayLength) const;
    /// Takes them out of the map, and lists their sightings as unknown.
    void removeWrongLandmarks(const api::Step& step);
    /// Empty if that does not settle, costs too much, or was to close the loop and does not.
    std::optional<Revision> revised(bool closing);
    void reviseHistory();
    void closeLoop();
    void adopt(const Revision& revision);

    Hidden<Hindsight> hindsight_;
    std::vector<Eigen::Vector2d> lastBaselines_; ///< by id, from the sensor to the anchor at the last sighting

    Scratch<std::vector<api::LandmarkId>> moved_;
    Scratch<std::vector<api::LandmarkId>> curved_;
    Scratch<std::vector<api::LandmarkId>> held_;
    Scratch<std::vector<api::LandmarkId>> restarted_;
    Scratch<std::vector<Sighting>> exact_;
    Scratch<PaddedColumns> shift_;
    Scratch<DepthQuadrature> quadrature_;
};

} // namespace rhoscope::kit
