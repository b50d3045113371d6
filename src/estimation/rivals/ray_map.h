#pragma once

#include "rhoscope/api/estimate.h"
#include "rhoscope/estimation/landmark_map.h"

#include <vector>

namespace rhoscope::kit {

/// A landmark as a weighted sum of Gaussians along its first ray. Each member is an entry of a LandmarkMap.
struct GaussianRay {
    static constexpr api::LandmarkId mostMembers = 32;

    struct Member {
        api::LandmarkId entry; ///< its id in the map
        double weight;
    };

    std::vector<Member> members; ///< from the nearest; never empty

    static api::LandmarkId entryOf(api::LandmarkId landmark, api::LandmarkId member = 0)
    {
        return landmark * mostMembers + member;
    }
    static api::LandmarkId landmarkOf(api::LandmarkId entry) { return entry / mostMembers; }

    /// The entry of the weightiest, and among equals of that in the middle.
    api::LandmarkId best() const;
    void normalise();
};

/// The rays of a filter, by landmark.
class RayList {
public:
    const std::vector<GaussianRay>& all() const { return rays_; }
    /// Null for a landmark that has none.
    const GaussianRay* find(api::LandmarkId landmark) const;
    /// Of an entry of the map.
    GaussianRay& of(api::LandmarkId entry) { return rays_[placeOf_[GaussianRay::landmarkOf(entry)] - 1]; }
    void add(GaussianRay ray);

private:
    std::vector<GaussianRay> rays_;
    std::vector<std::size_t> placeOf_; ///< by landmark, counting from one
};

/// A map of members as a map of landmarks. Both must outlive this.
class RayMap final : public api::Estimate {
public:
    RayMap(const LandmarkMap& map, const RayList& rays) : map_(map), rays_(rays) {}

    void pose(api::PoseBelief& pose) const override { map_.pose(pose); }
    std::size_t landmarkCount() const override { return rays_.all().size(); }
    /// Of several members it is the best, in the map's own depth law, with the mean square of all about it.
    void landmark(std::size_t index, api::Landmark& landmark) const override;
    std::size_t stateSize() const override { return map_.stateSize(); }
    bool covarianceRow(std::size_t row, std::span<double> values) const override
    {
        return map_.covarianceRow(row, values);
    }

    /// The same, but for its place in the state.
    void describe(const GaussianRay& ray, api::Landmark& landmark) const;
    /// But for its place in the state.
    void member(api::LandmarkId entry, api::Landmark& landmark) const;
    /// In the map's own depth law, to first order. Not finite for one that is not in front of its anchor.
    models::Gaussian depthOf(api::LandmarkId entry) const;

private:
    const LandmarkMap& map_;
    const RayList& rays_;
};

/// Of a depth coordinate by the depth.
double slopeOf(const models::DepthLaw& law, double depth);

} // namespace rhoscope::kit
