#include "rhoscope/estimation/map_reader.h"

#include "rhoscope/estimation/contract.h"
#include "rhoscope/models/angle.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace rhoscope::kit {

Eigen::Vector3d LandmarkMap::Reader::pointOrAnchor(const MapEntry& entry) const
{
    const double* values = state_.mean().data() + entry.block.offset;
    return {values[0], values[1], dimensions_ == 3 ? values[2] : 0};
}

models::SpatialLandmark LandmarkMap::Reader::anchored(const MapEntry& entry) const
{
    const double* values = state_.mean().data() + entry.depthIndex();
    return {pointOrAnchor(entry), values[0], values[1], dimensions_ == 3 ? values[2] : 0};
}

LocalMatrix LandmarkMap::Reader::ownJacobian(const models::LandmarkPoint& point) const
{
    LocalMatrix J(dimensions_, 2 * dimensions_);
    J << point.J_point_landmark.topLeftCorner(dimensions_, dimensions_),
        point.J_point_landmark.block(0, 3, dimensions_, dimensions_);
    return J;
}

LandmarkMap::Depth LandmarkMap::Reader::depth(const MapEntry& entry) const
{
    if (entry.isAnchored())
        return {state_.mean()[entry.depthIndex()],
                {LocalIndices::Constant(1, entry.depthIndex()), LocalVector::Ones(1)}};
    if (!entry.settled)
        return {entry.ray.dot(pointOrAnchor(entry) - entry.anchor),
                {entry.block.indices(), entry.ray.head(dimensions_)}};

    const Eigen::Vector3d seen = pointOrAnchor(entry) - map_.sensorPosition();
    const Eigen::Vector3d along = seen.normalized();
    const Combination sensor = map_.sensorAlong(along);
    const Index size = sensor.indices.size() + dimensions_;
    Depth result{seen.norm(), {LocalIndices(size), LocalVector(size)}};
    result.gradient.indices << sensor.indices, entry.block.indices();
    result.gradient.weights << -sensor.weights, along.head(dimensions_);
    return result;
}

double LandmarkMap::Reader::parallax(const MapEntry& entry) const
{
    if (entry.isAnchored())
        return models::parallax(anchored(entry), map_.law(entry.coordinate), map_.sensorPosition());
    return models::separation(pointOrAnchor(entry) - entry.anchor, pointOrAnchor(entry) - map_.sensorPosition());
}

double LandmarkMap::Reader::linearityIndex(const MapEntry& entry) const
{
    if (entry.isAnchored())
        return models::linearityIndex(anchored(entry), state_.marginal(entry.depthIndex()).variance,
                                      map_.law(entry.coordinate), map_.sensorPosition());
    return models::linearityIndex(state_.marginal(depth(entry).gradient).sigma(), std::cos(parallax(entry)),
                                  (pointOrAnchor(entry) - map_.sensorPosition()).norm());
}

void LandmarkMap::Reader::describe(const MapEntry& entry, api::Landmark& landmark) const
{
    const LocalMatrix covariance = state_.covariance(entry.block.indices(), entry.block.indices());
    auto positionCovariance =
        Eigen::Matrix3d::Map(landmark.positionCovariance.data()).topLeftCorner(dimensions_, dimensions_);

    if (entry.isAnchored()) {
        const models::SpatialLandmark mean = anchored(entry);
        const models::LandmarkPoint point = models::toPoint(mean, map_.law(entry.coordinate));
        const LocalMatrix J = ownJacobian(point);
        const LocalMatrix left = J.lazyProduct(covariance);
        positionCovariance = left.lazyProduct(J.transpose());
        landmark.position = plain(point.point);
        landmark.anchor = plain(mean.anchor);
        landmark.azimuth = models::wrapAngle(mean.azimuth);
        landmark.elevation = mean.elevation;
        landmark.depthCoordinate = entry.coordinate;
        landmark.depth = mean.coordinate;

        using api::Landmark;
        std::array<std::size_t, 6> axes{0, 1, 2};
        std::ranges::copy(std::array{Landmark::depthAxis, Landmark::azimuthAxis, Landmark::elevationAxis},
                          axes.begin() + dimensions_);
        for (Index i = 0; i < entry.block.size; ++i)
            for (Index j = 0; j < entry.block.size; ++j)
                landmark.rayCovariance[6 * axes[i] + axes[j]] = covariance(i, j);
    } else {
        const Depth range = depth(entry);
        const Eigen::Vector3d anchor = entry.settled ? map_.sensorPosition() : entry.anchor;
        const Eigen::Vector3d ray = entry.settled ? Eigen::Vector3d(pointOrAnchor(entry) - anchor) : entry.ray;
        positionCovariance = covariance;
        landmark.position = plain(pointOrAnchor(entry));
        landmark.anchor = plain(anchor);
        landmark.azimuth = models::angleOf(ray.head<2>());
        landmark.elevation = ray.z() == 0 ? 0 : std::atan2(ray.z(), ray.head<2>().norm());
        landmark.depthCoordinate = entry.settled ? sensorRangeCoordinate : firstRayCoordinate;
        landmark.depth = range.value;
        landmark.rayCovariance.back() = state_.marginal(range.gradient).variance;
    }

    landmark.id = entry.id;
    landmark.form = entry.form;
    landmark.anchorStep = entry.settled ? map_.step_ : entry.anchorStep;
}

} // namespace rhoscope::kit
