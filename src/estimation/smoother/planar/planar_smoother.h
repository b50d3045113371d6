#pragma once

#include "planar_graph.h"
#include "rhoscope/estimation/robust_filter.h"

namespace rhoscope::kit {

/// The robust filter gives the estimate at each current time, and the start for one solve of the whole log at its end.
class PlanarSmoother final : public RobustFilter {
public:
    explicit PlanarSmoother(const api::Setup& setup);

    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;
    const api::Estimate& estimate() const override;
    void* extension(std::string_view wanted) override;
    bool hasPassive() const override { return !final_ && RobustFilter::hasPassive(); }
    api::Filter* branch(const api::Setup& /*setup*/, api::Host& /*host*/) const override { return nullptr; }

private:
    struct FilteredStep {
        api::Pose pose;
        api::Odometry odometry;
        std::vector<api::Bearing> bearings;
    };

    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<PlanarSmoother>(*this); }
    bool allowsPassive() const override { return true; }
    PlanarGraph makeGraph() const;
    void finish(api::Observer* observer);

    SmootherOptions smoothing_;
    std::vector<std::shared_ptr<const FilteredStep>> records_; ///< which clones share
    std::shared_ptr<const api::Estimate> final_;
    MisfitList misfits_;
};

} // namespace rhoscope::kit
