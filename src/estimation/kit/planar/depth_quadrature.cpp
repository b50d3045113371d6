#include "rhoscope/estimation/depth_quadrature.h"

#include "rhoscope/estimation/kernels.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/models/gaussian.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace rhoscope::kit {

namespace {

// The places in y after the anchor.
constexpr int rhoAt = 2;
constexpr int angleAt = 3;
constexpr int headingAt = 4;

constexpr int peakIterations = 3; // of Gauss-Newton
// The grid reaches this many sigmas of the posterior from its peak, and as many of the prior if that is within the
// most.
constexpr double gridSigmas = 4.5;
constexpr double mostGridSigmas = 10;
/// A landmark is still seen along its first ray if the cosine of the angle between the two is over this.
constexpr double alongFirstRay = 0.3;
/// The grid of such a landmark ends just past the sensor, at this many times the inverse depth there.
constexpr double pastSensor = 1.2;

} // namespace

/// The prior of y, and the bearing against it for each value of rho.
class DepthQuadrature::Conditional {
public:
    struct GridNode {
        double residual;
        double variance;
        Vector gradient;
    };

    Conditional(const PlanarMap& map, const Sighting& sighting, const Vector& mean, const Matrix& covariance)
        : rho{mean[rhoAt], covariance(rhoAt, rhoAt)}, slope(covariance.col(rhoAt) / rho.variance), map_(map),
          sighting_(sighting), mean_(mean), covariance_(covariance - rho.variance * slope * slope.transpose())
    {
    }

    GridNode at(double value) const
    {
        const Vector y = mean_ + slope * (value - rho.mean);
        const auto predicted =
            models::predictBearing({{0, 0}, y[headingAt]}, map_.sensorOffset(), {y.head<2>(), y[rhoAt], y[angleAt]},
                                   map_.law(), models::BearingModel::Direction, Derivatives::Second);
        if (!predicted)
            return {models::pi, sighting_.variance, Vector::Zero()};

        // Turning the whole map about its mean must change no bearing, or the heading would seem to be measured.
        Vector gradient;
        gradient << predicted->gradient.tail<4>(), 0;
        gradient[headingAt] = -gradient[angleAt] - models::cross(mean_.head<2>(), gradient.head<2>());

        // v - tr(M P) / 2 and S = H P H' + R + tr(M P M P) / 2 (Parsley and Julier, section III).
        const Eigen::Matrix4d MP = predicted->hessian.bottomRightCorner<4, 4>() * covariance_.topLeftCorner<4, 4>();
        return {models::wrapAngle(sighting_.measured[0] - predicted->bearing) - MP.trace() / 2,
                gradient.dot(covariance_ * gradient) + sighting_.variance + MP.cwiseProduct(MP.transpose()).sum() / 2,
                gradient};
    }

    /// The values of rho that hold the posterior: about where the two rays cross, and in front of both.
    std::pair<double, double> span() const
    {
        const Eigen::Vector2d baseline = mean_.head<2>() - map_.sensorOffset() * models::unitVector(mean_[headingAt]);
        const Eigen::Vector2d first = models::unitVector(mean_[angleAt]);
        const Eigen::Vector2d seen = models::unitVector(mean_[headingAt] + sighting_.measured[0]);

        models::Gaussian peak = rho;
        if (const double crossing = -models::cross(first, seen) / models::cross(baseline, seen);
            std::isfinite(crossing) && (crossing * baseline + first).dot(seen) > 0) {
            peak.mean = crossing;
            for (int newton = 0; newton < peakIterations; ++newton) {
                const GridNode node = at(peak.mean);
                const double h = node.gradient.dot(slope);
                peak.variance = 1 / (1 / rho.variance + h * h / node.variance);
                peak.mean = rho.mean + peak.variance * h / node.variance * (node.residual + h * (peak.mean - rho.mean));
            }
        }
        // A bearing's likelihood has a long tail, so the grid reaches further where the prior does.
        const auto reach = [&](double side) {
            return std::clamp(side * (rho.mean - peak.mean) + gridSigmas * rho.sigma(), gridSigmas * peak.sigma(),
                              mostGridSigmas * peak.sigma());
        };
        const double low = peak.mean - reach(-1);
        double high = peak.mean + reach(1);
        if (const double along = -baseline.dot(first);
            along > 0 && seen.dot(first) > alongFirstRay && pastSensor / along > low)
            high = std::min(high, pastSensor / along);
        return {high > 0 ? std::max(low, 0.0) : low, high};
    }

    const models::Gaussian rho;
    const Vector slope; ///< of the mean of y, by rho

private:
    const PlanarMap& map_;
    const Sighting& sighting_;
    Vector mean_;
    Matrix covariance_;
};

DepthQuadrature::Fit DepthQuadrature::integrate(const PlanarMap& map, const Sighting& sighting)
{
    const GaussianState& state = map.state();
    const Index first = map.find(sighting.id)->block.offset;
    const auto variablesOf = [first](const double* x) {
        return Vector(x[first] - x[0], x[first + 1] - x[1], x[first + 2], x[first + 3], x[PlanarMap::headingIndex]);
    };
    columns_.resize(state.size(), 2 * size);
    Matrix covariance;
    for (int i = 0; i < size; ++i) {
        state.copyColumn(i == headingAt ? PlanarMap::headingIndex : first + i, columns_.data(i));
        if (i < rhoAt)
            state.addColumn(i, -1, columns_[i]);
        covariance.col(i) = variablesOf(columns_.data(i));
    }
    const Conditional given(map, sighting, variablesOf(state.mean().data()), covariance);

    constexpr int count = 24;
    const auto [low, high] = given.span();
    const double spacing = (high - low) / count;
    std::array<Conditional::GridNode, count> nodes;
    std::array<double, count> offsets{};
    std::array<double, count> distances{};
    for (int i = 0; i < count; ++i) {
        offsets[i] = low + (i + 0.5) * spacing - given.rho.mean;
        nodes[i] = given.at(given.rho.mean + offsets[i]);
        distances[i] =
            offsets[i] * offsets[i] / given.rho.variance + nodes[i].residual * nodes[i].residual / nodes[i].variance;
    }

    const double least = std::ranges::min(distances);
    double mass = 0;
    w_.setZero();
    L_.setZero();
    for (int i = 0; i < count; ++i) {
        auto& [residual, variance, gradient] = nodes[i];
        const double weight = std::exp((least - distances[i]) / 2) / std::sqrt(variance);
        gradient[rhoAt] -= given.slope.dot(gradient);
        Vector w = gradient * (residual / variance);
        w[rhoAt] += offsets[i] / given.rho.variance;
        mass += weight;
        w_ += weight * w;
        L_ += weight * (gradient * gradient.transpose() / variance - w * w.transpose());
    }
    w_ /= mass;
    L_ = L_ / mass + w_ * w_.transpose();
    L_(rhoAt, rhoAt) += 1 / given.rho.variance;
    return {std::log(mass * spacing / given.rho.sigma() / (2 * models::pi)) - least / 2, least};
}

void DepthQuadrature::correct(GaussianState& state)
{
    std::array<const double*, size> C{};
    for (int j = 0; j < size; ++j) {
        C[j] = columns_.data(j);
        state.mutableMean() += w_[j] * columns_[j]; // x += C w
    }
    for (int j = 0; j < size; ++j)
        combineColumns(columns_.data(size + j), state.size(), C.data(), L_.col(j).data(), size);
    state.subtractProduct(columns_, size); // P -= C (C L)'
}

} // namespace rhoscope::kit
