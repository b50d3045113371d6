#include "rhoscope/estimation/robust_filter.h"

#include "rhoscope/api/filter.h"
#include "rhoscope/estimation/depth_guard.h"
#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/options.h"
#include "rhoscope/estimation/update_rule.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/models/depth_law.h"
#include "rhoscope/models/gaussian.h"
#include "rhoscope/models/landmark.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>

namespace rhoscope::kit {

namespace {

/// A bearing is curved if one sigma of its inverse depth changes the ray by this share of its length, over the way
/// from the last sighting.
constexpr double curvedAbove = 0.1;
/// The squared Mahalanobis distance beyond which a sighting is taken for a mistake.
constexpr double outlierAbove = 100;
/// The linearity index under which a landmark is converted, if the plugin declares no "convert".
constexpr double usualConvertBelow = 0.1;

// A landmark is dead ahead if its bearing is within so many sigmas of its first ray, and the sensor within so many.
constexpr double aheadBearingSigmas = 4;
constexpr double aheadAsideSigmas = 3;

// Inverse depths in units of that at the sensor. One whose sigma is over the first is moved to the second, three times
// as far as the sensor has come, with a sigma of at most the third.
constexpr double vagueAheadSigma = 0.1;
constexpr double movedAheadMean = 0.33;
constexpr double movedAheadSigma = 0.3;

FilterOptions robustOptions(const Parameters& parameters)
{
    FilterOptions options = readOptions(parameters, std::make_shared<models::InverseDepthLaw>());
    options.model = models::BearingModel::Direction;
    options.update = std::make_shared<KalmanUpdate>(Derivatives::Second);
    options.guard = std::make_shared<TruncateGuard>();
    options.convertBelow = parameters.number("convert").value_or(usualConvertBelow);
    return options;
}

} // namespace

RobustFilter::RobustFilter(const api::Setup& setup) : PlanarFilter(setup, robustOptions) {}

bool RobustFilter::isDeadAhead(const Sighting& sighting) const
{
    const GaussianState& state = map().state();
    const MapEntry& entry = *map().find(sighting.id);
    const models::SpatialLandmark landmark = map().anchored(entry);
    const Eigen::Vector2d baseline = (landmark.anchor - map().sensorPosition()).head<2>();
    const Eigen::Vector2d ray = models::unitVector(landmark.azimuth);
    const Index first = entry.block.offset;
    const Index angle = first + models::AnchoredLandmark::angleIndex;

    // The gradient of ray x baseline, which is how far the sensor is off the ray.
    Combination aside{LocalIndices(5), LocalVector(5)};
    aside.indices << 0, 1, first, first + 1, angle;
    aside.weights << ray.y(), -ray.x(), -ray.y(), ray.x(), -baseline.dot(ray);
    Combination turn{LocalIndices(2), LocalVector(2)};
    turn.indices << PlanarMap::headingIndex, angle;
    turn.weights << 1, -1;
    const models::Gaussian turned = state.marginal(turn);
    return std::abs(models::wrapAngle(sighting.measured[0] + turned.mean)) <
               aheadBearingSigmas * std::sqrt(turned.variance + sighting.variance) &&
           std::abs(models::cross(ray, baseline)) < aheadAsideSigmas * state.marginal(aside).sigma();
}

bool RobustFilter::keepAhead(const MapEntry& entry, double along)
{
    GaussianState& state = mutableMap().state();
    const models::Gaussian rho = state.marginal(entry.depthIndex());
    if (!((rho.mean + rho.sigma()) * along > 1 && rho.sigma() * along > vagueAheadSigma))
        return false;

    // Most of the new Gaussian lies between infinity and the sensor. The other states follow by their regression.
    const double sigma = std::min(rho.sigma(), movedAheadSigma / along);
    shift_.resize(state.size(), 1);
    auto regression = shift_[0];
    state.copyColumn(entry.depthIndex(), regression.data());
    regression /= rho.variance;
    state.mutableMean() += (movedAheadMean / along - rho.mean) * regression;
    state.addOuter(regression, sigma * sigma - rho.variance);
    return true;
}

void RobustFilter::gather(const api::Step& step)
{
    PlanarFilter::gather(step);
    moved_.clear();
    curved_.clear();
    for (const Sighting& sighting : work().unknown)
        lastBaselines_.resize(std::max<std::size_t>(lastBaselines_.size(), sighting.id + 1), Eigen::Vector2d::Zero());
    moved_.reserve(lastBaselines_.size());
    curved_.reserve(lastBaselines_.size());

    for (const Sighting& sighting : work().known) {
        const MapEntry& entry = *map().find(sighting.id);
        if (!entry.isAnchored())
            continue;
        const models::SpatialLandmark landmark = map().anchored(entry);
        const Eigen::Vector2d baseline = (landmark.anchor - map().sensorPosition()).head<2>();
        const Eigen::Vector2d ray = models::unitVector(landmark.azimuth);
        const double way = (baseline - std::exchange(lastBaselines_[sighting.id], baseline)).norm();
        if (isDeadAhead(sighting)) {
            if (keepAhead(entry, -baseline.dot(ray)))
                moved_.push_back(sighting.id);
        } else if (map().state().marginal(entry.depthIndex()).sigma() * way >
                   curvedAbove * (landmark.coordinate * baseline + ray).norm()) {
            curved_.push_back(sighting.id);
        }
    }
    if (!moved_.empty())
        report({.label = "Ahead",
                .note = "A landmark that is still seen dead ahead cannot have been passed, so its depth was moved out.",
                .landmarks = moved_});
}

void RobustFilter::innovate()
{
    // The innovation of all sightings at once is only shown, or gated by. The update finds their likelihood.
    if (work().observer || options().gate > 0)
        PlanarFilter::innovate();
    work().possible = true;
    work().result = {.gated = work().result.gated};
}

// A turn of the whole map is not observable. In these coordinates its direction depends on the mean, so it has to
// move when the mean does, or the filter would learn its heading from nothing.
template <typename Correction>
void RobustFilter::correctInvariantly(const Correction& correction)
{
    GaussianState& state = mutableMap().state();
    shift_.resize(state.size(), 2);
    auto before = shift_[0];
    auto turn = shift_[1];
    before = state.mean();
    correction(state);

    turn.setZero();
    const auto follow = [&](Index x) {
        turn.segment<2>(x) = models::perpendicular(state.mean().segment<2>(x) - before.segment<2>(x));
    };
    follow(0);
    for (const MapEntry& entry : map().entries())
        follow(entry.block.offset);
    state.shear(PlanarMap::headingIndex, turn);
}

bool RobustFilter::updateLinearly()
{
    Work& now = work();
    if (!compute())
        return false;
    noteLikelihood();

    bool weakened = false;
    for (Index i = 0; i < std::ssize(now.known); ++i) {
        if (const double excess = squaredDistance(i) / outlierAbove - 1; excess > 0) {
            now.known[i].variance += excess * now.innovation.covariance(i, i);
            weakened = true;
        }
    }
    if (weakened && !compute())
        return false;
    correctInvariantly([&](GaussianState& state) { now.innovation.correct(state); });
    return true;
}

void RobustFilter::updateExactly(const Sighting& sighting)
{
    const DepthQuadrature::Fit fit = quadrature_.integrate(map(), sighting);
    api::StepResult& result = work().result;
    if (result.degreesOfFreedom++ == 0)
        result.logLikelihood = result.squaredInnovation = 0;
    result.logLikelihood += fit.logLikelihood;
    result.squaredInnovation += fit.squaredDistance;
    if (fit.squaredDistance < outlierAbove)
        correctInvariantly([this](GaussianState& state) { quadrature_.correct(state); });
    else
        ++result.gated;
}

bool RobustFilter::update()
{
    std::vector<Sighting>& known = work().known;
    const auto isCurved = [this](const Sighting& sighting) { return std::ranges::count(curved_, sighting.id) > 0; };
    exact_.clear();
    exact_.reserve(known.capacity());
    std::ranges::copy_if(known, std::back_inserter(exact_), isCurved);
    std::erase_if(known, isCurved);

    if (!known.empty() && !updateLinearly())
        return false;
    if (!exact_.empty()) {
        if (!known.empty())
            report({.label = "Linear",
                    .note = "The bearings that are nearly linear were used together, at second order."});
        for (const Sighting& sighting : exact_)
            updateExactly(sighting);
        report({.label = "Exact",
                .note = "Each bearing that is far from linear was integrated along its depth.",
                .landmarks = curved_});
    }
    report({.stage = api::Stage::Update, .label = "robust"});
    return true;
}

} // namespace rhoscope::kit
