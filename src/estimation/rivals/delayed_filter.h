#pragma once

#include "rhoscope/api/belief.h"
#include "rhoscope/estimation/planar_filter.h"
#include "triangulation.h"

#include <memory>
#include <optional>
#include <vector>

namespace rhoscope::kit {

/// A bearing that waits, with the step of the past pose that it was taken from.
struct StoredBearing {
    api::Bearing bearing;
    std::size_t step = 0;
};

/// Delayed initialisation (Bailey, 2003). The bearings of a new landmark wait, and the poses that they were taken from
/// stay in the state. Once two of them give a point that is nearly Gaussian it joins the map, and the rest update it.
class DelayedFilter final : public PlanarFilter, public api::WaitingRays, public api::StateLayout {
public:
    explicit DelayedFilter(const api::Setup& setup);

    void* extension(std::string_view wanted) override;
    bool ray(std::size_t index, api::WaitingRay& ray) const override;
    bool part(std::size_t index, api::StatePart& part) const override;

protected:
    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<DelayedFilter>(*this); }
    void reconfigure(const Parameters& parameters) override;
    bool allowsPassive() const override { return true; }
    void add(const api::Step& step) override;

private:
    /// Two of a landmark's bearings, by their places in stored_.
    struct Pair {
        std::size_t first;
        std::size_t second;
        Triangulation meeting;
        Eigen::Matrix2d angleCovariance;
    };

    void readSettings(const Parameters& parameters);
    Block blockOf(std::size_t step) const;
    PosedBearing posed(const StoredBearing& stored) const;

    void store(std::size_t step);
    /// Of a landmark's latest bearing and an earlier one, those whose parallax is the most sigmas.
    std::optional<Pair> bestPair(api::LandmarkId id) const;
    void triangulate(const Pair& pair);
    /// Updates with the stored bearings of landmarks that are in the map. False if there were none to use.
    bool useStored();
    /// The place of the past pose that would be missed least.
    std::size_t leastUsefulPose() const;
    void dropPoses();

    std::shared_ptr<const GaussianityTest> test_;
    double mostDivergence_ = 0;
    std::size_t mostPoses_ = 0;
    std::vector<std::size_t> poses_;    ///< the step of each of the map's other blocks, rising
    std::vector<StoredBearing> stored_; ///< by step
};

} // namespace rhoscope::kit
