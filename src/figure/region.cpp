#include "rhoscope/figure/region.h"

#include "rhoscope/models/angle.h"

#include <algorithm>
#include <limits>

namespace rhoscope::figure {
namespace {

/// Of the depth coordinate and the angle that would move the landmark as its four states do.
Eigen::Matrix2d foldedCovariance(const LandmarkBelief& landmark, const DepthScale& scale)
{
    const Eigen::Vector2d ray = models::unitVector(landmark.ray.heading);
    const double depth = scale.metres(landmark.depth.mean);
    Eigen::Matrix<double, 2, 4> J = Eigen::Matrix<double, 2, 4>::Zero();
    J.rightCols<2>().setIdentity();
    if (std::isfinite(depth) && depth != 0) {
        const double h = 1e-4 * std::abs(depth);
        J.block<1, 2>(0, 0) = (scale.value(depth + h) - scale.value(depth - h)) / (2 * h) * ray;
        J.block<1, 2>(1, 0) = models::perpendicular(ray) / depth;
    }
    return J * landmark.rayCovariance * J.transpose();
}

/// Then its error cannot be told as one of the depth and the angle.
bool hasVagueAnchor(const LandmarkBelief& landmark, const DepthScale& scale)
{
    constexpr double mostShareOfDepth = 0.1;
    return std::sqrt(landmark.rayCovariance.topLeftCorner<2, 2>().trace()) >
           mostShareOfDepth * std::abs(scale.metres(landmark.depth.mean));
}

/// The ellipse in (coordinate, angle), as the interval of angles that it has at each coordinate.
class Slices {
public:
    Slices(const LandmarkBelief& landmark, const DepthScale& scale)
        : landmark_(landmark), scale_(scale), hasVagueAnchor_(hasVagueAnchor(landmark, scale)),
          covariance_(hasVagueAnchor_ ? landmark.rayCovariance.bottomRightCorner<2, 2>()
                                      : foldedCovariance(landmark, scale)),
          reach_(radius95 * std::sqrt(covariance_(0, 0)))
    {
    }

    bool isValid() const { return covariance_.allFinite() && reach_ > 0 && std::isfinite(landmark_.depth.mean); }
    double low() const { return landmark_.depth.mean - reach_; }
    double high() const { return landmark_.depth.mean + reach_; }

    /// Of the part between two coordinates. `inner` may be the bound, where the depth may be infinite.
    Polyline outline(double inner, double outer, double sign) const
    {
        constexpr int count = 32;
        std::vector<double> values;
        for (int i = 0; i <= count; ++i)
            values.push_back(inner + (outer - inner) * (1 - std::cos(models::pi * i / count)) / 2);
        if (inner == scale_.lowerBound) {
            values.front() = inner + (outer - inner) * 1e-14;
            for (int halvings = 1; halvings < 12; ++halvings)
                values.insert(values.begin() + 1, inner + (values[1] - inner) / 2);
        }
        if (hasVagueAnchor_)
            return hullOf(values, sign);

        Polyline points;
        addArc(points, values.front(), sign);
        for (const double value : values)
            points.push_back(point(value, 1, sign));
        std::for_each(values.rbegin(), values.rend(), [&](double value) { points.push_back(point(value, -1, sign)); });
        return points;
    }

private:
    /// Given its coordinate the landmark has an ellipse. This is the convex hull of those, by its farthest points.
    Polyline hullOf(const std::vector<double>& values, double sign) const
    {
        constexpr int count = 96;
        const Eigen::Matrix4d& P = landmark_.rayCovariance;
        const Eigen::Vector4d slope = P.col(2) / P(2, 2);
        Polyline hull(count);
        std::vector<double> farthest(count, std::numeric_limits<double>::lowest());
        for (const double value : values) {
            const double offset = value - landmark_.depth.mean;
            const Eigen::Vector2d ray = sign * std::min(std::abs(scale_.metres(value)), horizon) *
                                        models::unitVector(landmark_.ray.heading + slope[3] * offset);
            const Eigen::Vector2d middle = landmark_.ray.position + slope.head<2>() * offset + ray;
            Eigen::Matrix<double, 2, 4> J;
            J << Eigen::Matrix2d::Identity(), Eigen::Vector2d::Zero(), models::perpendicular(ray);
            const Eigen::Matrix2d shape = radius95 * radius95 * std::max(0.0, 1 - std::pow(offset / reach_, 2)) * J *
                                          (P - slope * P.row(2)) * J.transpose();
            for (int i = 0; i < count; ++i) {
                const Eigen::Vector2d direction = models::unitVector(2 * models::pi * i / count);
                const double extent = std::sqrt(std::max(direction.dot(shape * direction), 0.0));
                if (const double distance = direction.dot(middle) + extent; distance > farthest[i]) {
                    farthest[i] = distance;
                    hull[i] = middle + shape * direction * (extent > 0 ? 1 / extent : 0);
                }
            }
        }
        return hull;
    }

    void addArc(Polyline& points, double value, double sign) const
    {
        for (int i = -3; i <= 3; ++i)
            points.push_back(point(value, i / 4.0, sign));
    }

    /// `side` runs from -1 to 1 across the slice.
    Eigen::Vector2d point(double value, double side, double sign) const
    {
        const double offset = value - landmark_.depth.mean;
        const double slope = covariance_(0, 1) / covariance_(0, 0);
        const double conditionalVariance = std::max(0.0, covariance_(1, 1) - slope * covariance_(0, 1));
        const double halfWidth =
            radius95 * std::sqrt(conditionalVariance * std::max(0.0, 1 - std::pow(offset / reach_, 2)));
        const double angle = landmark_.ray.heading + slope * offset + side * std::min(halfWidth, models::pi);
        return landmark_.ray.position +
               sign * std::min(std::abs(scale_.metres(value)), horizon) * models::unitVector(angle);
    }

    const LandmarkBelief& landmark_;
    const DepthScale& scale_;
    bool hasVagueAnchor_;
    Eigen::Matrix2d covariance_;
    double reach_;
};

} // namespace

Polyline ellipse95(const Eigen::Vector2d& mean, const Eigen::Matrix2d& covariance)
{
    if (!mean.allFinite() || !covariance.allFinite())
        return {};
    const double middle = covariance.trace() / 2;
    const double gap = std::hypot((covariance(0, 0) - covariance(1, 1)) / 2, covariance(0, 1));
    const Eigen::Vector2d radii(std::sqrt(std::max(0.0, middle + gap)), std::sqrt(std::max(0.0, middle - gap)));
    const double tilt = std::atan2(2 * covariance(0, 1), covariance(0, 0) - covariance(1, 1)) / 2;
    const Eigen::Matrix2d shape = radius95 * models::rotation(tilt) * radii.asDiagonal();

    constexpr int count = 64;
    Polyline points;
    for (int i = 0; i < count; ++i)
        points.emplace_back(mean + shape * models::unitVector(2 * models::pi * i / count));
    return points;
}

Region region95(const LandmarkBelief& landmark, const DepthScale& scale)
{
    if (!landmark.anchored)
        return {ellipse95(landmark.position, landmark.positionCovariance)};

    const Slices slices(landmark, scale);
    Region region;
    if (slices.isValid() && slices.high() > scale.lowerBound)
        region.ahead = slices.outline(std::max(slices.low(), scale.lowerBound), slices.high(), 1);
    if (slices.isValid() && slices.low() < scale.lowerBound)
        region.behind = slices.outline(std::min(slices.high(), scale.lowerBound), slices.low(), -1);
    return region;
}

} // namespace rhoscope::figure
