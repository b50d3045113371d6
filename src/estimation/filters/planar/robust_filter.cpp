#include "rhoscope/estimation/robust_filter.h"

#include "rhoscope/api/filter.h"
#include "rhoscope/estimation/depth_guard.h"
#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/options.h"
#include "rhoscope/estimation/passive_map.h"
#include "rhoscope/estimation/planar_history.h"
#include "rhoscope/estimation/return_watch.h"
#include "rhoscope/estimation/revision.h"
#include "rhoscope/estimation/robust_watch.h"
#include "rhoscope/estimation/steered_odometry.h"
#include "rhoscope/estimation/update_rule.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/models/depth_law.h"
#include "rhoscope/models/gaussian.h"
#include "rhoscope/models/landmark.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <utility>

namespace rhoscope::kit {

namespace {

/// A bearing is curved if one sigma of its inverse depth changes the ray by this share of its length, over the way
/// from the last sighting.
constexpr double curvedAbove = 0.1;
/// A gate under this drops so many sound sightings that a run of them is no sign of a fault.
constexpr double narrowGate = 9;
/// A baseline is in doubt if its sigma is over this share of its length.
constexpr double doubtfulBaseline = 0.1;
/// The prior is in doubt if a landmark is so many of its sigmas nearer than its mean.
constexpr double doubtfulPriorSigmas = 4;
/// The linearity index under which a landmark is converted, if the plugin declares no "convert".
constexpr double usualConvertBelow = 0.1;

/// A revision converts a landmark whose linearity index from the vehicle is under so many times the usual bound.
constexpr double fromHereFactor = 3;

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
    options.isInvariant = true;
    return options;
}

} // namespace

struct RobustFilter::Hindsight {
    MissTally tally;
    PlanarHistory history;
    RevisionSchedule schedule;
    ReturnWatch returns;
    SteeredOdometry steered;
    models::Gaussian statedPrior; ///< that of the options is the one that it has learnt
};

RobustFilter::RobustFilter(const api::Setup& setup) : PlanarFilter(setup, robustOptions), hindsight_(std::in_place)
{
    hindsight_->statedPrior = options().prior;
}

void RobustFilter::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    api::Step corrected = step;
    api::Odometry odometry;
    if (step.odometry) {
        odometry = hindsight_->steered.correct(*step.odometry);
        corrected.odometry = &odometry;
    }
    PlanarFilter::step(corrected, observer, result);
}

void RobustFilter::reconfigure(const Parameters& parameters)
{
    const models::Gaussian learnt = options().prior;
    PlanarFilter::reconfigure(parameters);
    const models::Gaussian before = std::exchange(hindsight_->statedPrior, options().prior);
    if (before.mean == options().prior.mean && before.variance == options().prior.variance)
        setDepthPrior(learnt);
}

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

bool RobustFilter::mayRecover() const
{
    return options().gate == 0 || options().gate >= narrowGate;
}

void RobustFilter::loosenPose()
{
    const std::optional<Eigen::Matrix3d> noise = hindsight_->tally.takeSlip();
    if (!noise)
        return;
    GaussianState& state = mutableMap().state();
    state.transform(PlanarMap::poseBlock, state.mean().head<3>(), Eigen::Matrix3d::Identity(), *noise);
    report({.label = "Slip",
            .note = "No sighting of any landmark has fitted for a while, so the odometry since then is trusted less."});
}

// A bearing depends on the product of the inverse depth and the baseline. Where both are vague, the product of their
// errors is the same from one sighting to the next, but the update takes it for fresh noise.
double RobustFilter::doubtOf(const MapEntry& entry, const Sighting& sighting, const Eigen::Vector2d& baseline,
                             double rayLength) const
{
    const GaussianState& state = map().state();
    const models::Gaussian rho = state.marginal(entry.depthIndex());
    const double excess = rho.mean - options().prior.mean;
    double doubt = excess > doubtfulPriorSigmas * options().prior.sigma() ? 1 : 0;

    // Of the baseline in the frame of the first ray, since a turn of both together changes nothing.
    const Index angle = entry.block.offset + models::AnchoredLandmark::angleIndex;
    const Eigen::Vector2d turn = models::perpendicular(baseline);
    double baselineVariance = baseline.squaredNorm() * state.covariance(angle, angle);
    for (Index axis = 0; axis < 2; ++axis) {
        const Index anchor = entry.block.offset + axis;
        baselineVariance += state.covariance(axis, axis) + state.covariance(anchor, anchor) -
                            2 * state.covariance(anchor, axis) -
                            2 * turn[axis] * (state.covariance(anchor, angle) - state.covariance(axis, angle));
    }
    if (baselineVariance > doubtfulBaseline * doubtfulBaseline * baseline.squaredNorm()) {
        const double productVariance = rho.variance * baselineVariance;
        doubt += productVariance / (productVariance + sighting.variance * rayLength * rayLength);
    }
    return doubt;
}

void RobustFilter::holdReturns()
{
    ReturnWatch& returns = hindsight_->returns;
    for (const Sighting& sighting : work().unknown)
        returns.begin(sighting.id);
    const bool mayRevise = hindsight_->history.isOpen() && mayRecover();
    std::erase_if(work().known, [&](const Sighting& sighting) {
        const Block block = map().find(sighting.id)->block;
        if (!mayRevise || !returns.isReturn(sighting.id, map().state(), block)) {
            returns.noteUse(sighting.id, map().state(), block);
            return false;
        }
        returns.hold(sighting.id);
        held_.push_back(sighting.id);
        return true;
    });
    if (!held_.empty())
        report({.label = "Hold",
                .note = "These landmarks are seen again after too much drift for any linearisation, so their bearings "
                        "are held back until they can close the loop.",
                .landmarks = held_});
}

void RobustFilter::gather(const api::Step& step)
{
    PlanarFilter::gather(step);
    for (const Sighting& sighting : work().unknown)
        lastBaselines_.resize(std::max<std::size_t>(lastBaselines_.size(), sighting.id + 1), Eigen::Vector2d::Zero());
    for (std::vector<api::LandmarkId>* ids : {&moved_, &curved_, &held_}) {
        ids->clear();
        ids->reserve(lastBaselines_.size());
    }

    MissTally& tally = hindsight_->tally;
    tally.resize(lastBaselines_.size());
    hindsight_->returns.resize(lastBaselines_.size());
    if (step.odometry) {
        tally.move(*step.odometry, map().meanPose().heading);
        hindsight_->returns.move(*step.odometry);
    }
    if (!work().known.empty() && mayRecover())
        loosenPose();
    holdReturns();

    for (const Sighting& sighting : work().known) {
        // A sighting that was missed told nothing of the depth, so the way is counted from the anchor.
        if (tally.wasMissed(sighting.id))
            lastBaselines_[sighting.id].setZero();
        tally.expect(sighting.id);
        const MapEntry& entry = *map().find(sighting.id);
        if (!entry.isAnchored())
            continue;
        const models::SpatialLandmark landmark = map().anchored(entry);
        const Eigen::Vector2d baseline = (landmark.anchor - map().sensorPosition()).head<2>();
        const Eigen::Vector2d ray = models::unitVector(landmark.azimuth);
        const double way = (baseline - std::exchange(lastBaselines_[sighting.id], baseline)).norm();
        const Eigen::Vector2d expected = landmark.coordinate * baseline + ray;
        const double rayLength = expected.norm();
        if (hindsight_->history.isShort())
            hindsight_->schedule.doubt(doubtOf(entry, sighting, baseline, rayLength));
        const bool isAhead = isDeadAhead(sighting);
        if (isAhead && keepAhead(entry, -baseline.dot(ray))) {
            moved_.push_back(sighting.id);
            continue;
        }
        // An update may have pulled it past the sensor, and then no linearisation leads back.
        const bool isOpposite = expected.dot(ray) < 0 &&
                                expected.dot(models::unitVector(map().meanPose().heading + sighting.measured[0])) < 0;
        if (isOpposite ||
            (!isAhead && map().state().marginal(entry.depthIndex()).sigma() * way > curvedAbove * rayLength))
            curved_.push_back(sighting.id);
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
// move when the mean does, or the filter would learn its heading from nothing. Each position moves along an arc, so
// that a large turn keeps the shape of what turns with it.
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
    const double half = (state.mean()[PlanarMap::headingIndex] - before[PlanarMap::headingIndex]) / 2;
    const Eigen::Vector2d chord = models::unitVector(half) * (half == 0 ? 1 : std::sin(half) / half);
    const Eigen::Matrix2d arc{{chord.x(), -chord.y()}, {chord.y(), chord.x()}};
    const auto follow = [&](Index x) {
        const Eigen::Vector2d shift = arc * (state.mean().segment<2>(x) - before.segment<2>(x));
        state.mutableMean().segment<2>(x) = before.segment<2>(x) + shift;
        turn.segment<2>(x) = models::perpendicular(shift);
    };
    follow(0);
    const Proxies proxies = map().passive().proxies();
    for (Index pair = 0; pair < proxies.pairs; ++pair)
        follow(proxies.block.offset + 2 * pair);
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
        // S grows with the cube of the excess, so the further off a sighting is, the less it moves the state.
        const double excess = squaredDistance(i) / hindsight_->tally.limit();
        if (!hindsight_->tally.judge(now.known[i].id, squaredDistance(i))) {
            now.known[i].variance += (excess * excess * excess - 1) * now.innovation.covariance(i, i);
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
    if (hindsight_->tally.judge(sighting.id, fit.squaredDistance))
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

void RobustFilter::removeWrongLandmarks(const api::Step& step)
{
    for (const api::Bearing& bearing : step.bearings) {
        const api::LandmarkId id = bearing.landmark;
        if (!map().find(id) || !hindsight_->tally.isWrong(id))
            continue;
        hindsight_->tally.forget(id);
        hindsight_->history.forget(id);
        lastBaselines_[id].setZero();
        mutableMap().remove(id);
        work().unknown.push_back({id, {bearing.angle, 0}, bearing.variance});
        restarted_.push_back(id);
    }
}

void RobustFilter::adopt(const Revision& revision)
{
    hindsight_->history.setGuess(revision.guess);
    setDepthPrior(revision.prior);

    activateAll();
    PlanarMap& landmarks = mutableMap();
    // From the last, since a conversion moves all the states after it.
    const std::vector<MapEntry> before(landmarks.entries().rbegin(), landmarks.entries().rend());
    landmarks.restore(revision.state);
    std::vector<Index> depths(before.size());
    std::ranges::transform(landmarks.entries(), depths.begin(), &MapEntry::depthIndex);
    GuardedDepths guarded{.bound = 0};
    guarded.indices = depths;
    options().guard->apply(landmarks.state(), guarded);
    for (const MapEntry& entry : before) {
        const MapEntry& revised = *landmarks.find(entry.id);
        const bool isLinear = landmarks.linearityIndex(revised) < options().convertBelow;
        if (isLinear ? !entry.isAnchored()
                     : ReturnWatch::isLinearFromHere(landmarks.state(), revised.block,
                                                     fromHereFactor * options().convertBelow)) {
            landmarks.convertToPoint(entry.id);
            landmarks.settle(entry.id);
        }
    }
}

std::optional<Revision> RobustFilter::revised(bool closing)
{
    PlanarHistory& history = hindsight_->history;
    history.gather();
    // Some passes, and to convert the landmarks again.
    constexpr double usualPasses = 5;
    constexpr double ofConversions = 12;
    if (!history.isShort() && !hindsight_->schedule.afford(usualPasses * workOfPass(history) +
                                                           ofConversions * std::pow(map().landmarkCount(), 3))) {
        history.close();
        return std::nullopt;
    }
    return revise(history, map().sensorOffset(), hindsight_->statedPrior, options().prior,
                  closing ? ReturnWatch::isClosed : nullptr);
}

void RobustFilter::reviseHistory()
{
    const std::optional<Revision> revision = revised(false);
    hindsight_->schedule.noteRevision(hindsight_->history.length(), revision && revision->passes == 1);
    if (!revision)
        return;
    adopt(*revision);
    report({.label = "Revise",
            .note = "Some early bearings were used while their geometry was in doubt, so all steps so far were "
                    "filtered again, linearised about what is known now."});
}

void RobustFilter::closeLoop()
{
    const std::optional<Revision> revision = revised(true);
    hindsight_->returns.noteAttempt(revision.has_value());
    if (!revision)
        return;
    adopt(*revision);
    hindsight_->history.release();
    report({.label = "Close",
            .note = "The bearings that were held back now fix the pose, so it was worked out again from all steps so "
                    "far, linearised about the closed loop.",
            .landmarks = held_});
}

void RobustFilter::add(const api::Step& step)
{
    restarted_.clear();
    if (mayRecover())
        removeWrongLandmarks(step);
    PlanarFilter::add(step);
    if (!restarted_.empty()) {
        // Their sightings have been counted already, as used or as gated.
        work().result.added -= static_cast<std::uint32_t>(restarted_.size());
        report({.label = "Restart",
                .note = "A landmark that its own sightings keep contradicting was begun again from the latest.",
                .landmarks = restarted_});
    }

    PlanarHistory& history = hindsight_->history;
    history.record(step, map(), held_);
    work().result.ignored += static_cast<std::uint32_t>(held_.size());
    if (hindsight_->tally.missesInARow() > 1 && !step.bearings.empty())
        hindsight_->schedule.doubt(1);
    if (!history.isOpen() || !mayRecover())
        return;
    ReturnWatch& returns = hindsight_->returns;
    if (!held_.empty() && returns.isDue())
        closeLoop();
    else if ((held_.empty() && !step.bearings.empty() && returns.followUp()) ||
             (history.isShort() && hindsight_->schedule.isDue(history.length())))
        reviseHistory();
}

} // namespace rhoscope::kit
