#include "ray_map.h"

#include "rhoscope/models/angle.h"

#include <algorithm>
#include <cmath>

namespace rhoscope::kit {

api::LandmarkId GaussianRay::best() const
{
    const Member* best = &members[members.size() / 2];
    for (const Member& member : members)
        best = member.weight > best->weight ? &member : best;
    return best->entry;
}

void GaussianRay::normalise()
{
    double sum = 0;
    for (const Member& member : members)
        sum += member.weight;
    for (Member& member : members)
        member.weight /= sum;
}

const GaussianRay* RayList::find(api::LandmarkId landmark) const
{
    return landmark < placeOf_.size() && placeOf_[landmark] > 0 ? &rays_[placeOf_[landmark] - 1] : nullptr;
}

void RayList::add(GaussianRay ray)
{
    const api::LandmarkId landmark = GaussianRay::landmarkOf(ray.members.front().entry);
    rays_.push_back(std::move(ray));
    placeOf_.resize(std::max<std::size_t>(placeOf_.size(), landmark + 1));
    placeOf_[landmark] = rays_.size();
}

double slopeOf(const models::DepthLaw& law, double depth)
{
    return -1 / (depth * depth * law.inverseDepth(law.coordinate(depth)).slope);
}

void RayMap::member(api::LandmarkId entry, api::Landmark& landmark) const
{
    map_.describe(entry, landmark);
    landmark.id = GaussianRay::landmarkOf(entry);
}

models::Gaussian RayMap::depthOf(api::LandmarkId entry) const
{
    api::Landmark own;
    map_.describe(entry, own);
    const models::DepthLaw& law = map_.law(own.depthCoordinate);
    const double metres = law.depth(own.depth);
    const double slope = slopeOf(map_.law(), metres) / slopeOf(law, metres);
    return {map_.law().coordinate(metres), slope * slope * own.depthVariance()};
}

void RayMap::landmark(std::size_t index, api::Landmark& landmark) const
{
    const GaussianRay& ray = rays_.all()[index];
    describe(ray, landmark);
    const Block first = map_.wholeBlock(ray.members.front().entry);
    const Block last = map_.wholeBlock(ray.members.back().entry);
    landmark.stateOffset = static_cast<std::size_t>(first.offset);
    landmark.stateSize = static_cast<std::size_t>(last.offset + last.size - first.offset);
}

void RayMap::describe(const GaussianRay& ray, api::Landmark& landmark) const
{
    member(ray.best(), landmark);
    if (ray.members.size() == 1)
        return;
    const models::Gaussian best = depthOf(ray.best());
    if (!std::isfinite(best.mean))
        return;

    double variance = 0;
    for (const auto& [entry, weight] : ray.members)
        if (const models::Gaussian depth = depthOf(entry); std::isfinite(depth.mean))
            variance += weight * (depth.variance + std::pow(depth.mean - best.mean, 2));
    const double metres = map_.law().depth(best.mean);
    const Eigen::Vector2d along = models::unitVector(landmark.azimuth);
    const Eigen::Vector2d across = models::perpendicular(along);
    auto covariance = Eigen::Matrix3d::Map(landmark.positionCovariance.data()).topLeftCorner<2, 2>();
    covariance +=
        std::max(variance - best.variance, 0.0) / std::pow(slopeOf(map_.law(), metres), 2) * along * along.transpose();

    landmark.form = api::LandmarkForm::Anchored;
    landmark.depthCoordinate = LandmarkMap::anchoredCoordinate;
    landmark.depth = best.mean;
    landmark.rayCovariance = {};
    landmark.rayCovariance[7 * api::Landmark::azimuthAxis] = across.dot(covariance * across) / (metres * metres);
    landmark.rayCovariance[7 * api::Landmark::depthAxis] = variance;
}

} // namespace rhoscope::kit
