#include "rhoscope/estimation/dense_filter.h"

#include "rhoscope/estimation/compressor.h"
#include "rhoscope/estimation/dense_explainer.h"
#include "rhoscope/estimation/depth_guard.h"
#include "rhoscope/estimation/depth_likelihood.h"
#include "rhoscope/estimation/gate.h"
#include "rhoscope/estimation/measurements.h"
#include "rhoscope/estimation/update_rule.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/models/depth_law.h"

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

namespace rhoscope::kit {

DenseFilter::DenseFilter(const api::Setup& setup, Configure configure)
    : configure_(std::move(configure)), options_(configure_(Parameters(setup))), compressor_(std::in_place)
{
}

void DenseFilter::reconfigure(const Parameters& parameters)
{
    constexpr std::array probedDepths{2.0, 50.0}; // m; laws that agree at both are taken to be the same
    FilterOptions next = configure_(parameters);
    for (const double depth : probedDepths)
        if (next.law->coordinate(depth) != options_.law->coordinate(depth))
            throw std::invalid_argument("the depth coordinate cannot change in the middle of a run");
    if (!next.guard != !options_.guard || next.convertBelow != options_.convertBelow)
        activateAll(); // the passive ones are watched for what the old options needed
    options_ = std::move(next);
}

api::Filter* DenseFilter::branch(const api::Setup& setup, api::Host& host) const
{
    try {
        std::unique_ptr<DenseFilter> other = copy();
        other->reconfigure(Parameters(setup));
        return other.release();
    } catch (const std::invalid_argument& error) {
        host.refuse(error.what());
        return nullptr;
    }
}

void DenseFilter::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    activate(step);
    std::optional<DenseExplainer> explainer;
    work_.observer = observer ? explainer.emplace(observer, step, map(), options_, work_.known).observer() : nullptr;
    work_.result = {};
    work_.reports.clear();
    if (mutableMap().predict(step))
        report({.stage = api::Stage::Predict});

    gather(step);
    if (!work_.known.empty()) {
        if (options_.guard && options_.guard->undoesUpdate())
            static_cast<GaussianState&>(beforeUpdate_) = map().state();
        innovate();
        if (observer) {
            const auto cost = work_.possible ? options_.update->initialCost(work_.innovation) : std::nullopt;
            report({.stage = api::Stage::Innovate, .innovations = work_.reports, .cost = cost.value_or(api::none)});
        }

        const auto kept = static_cast<std::uint32_t>(work_.known.size());
        const std::uint32_t gated = work_.result.gated;
        if (kept == 0 || (work_.possible && update())) {
            work_.result.used = kept - (work_.result.gated - gated);
        } else {
            work_.result.health = api::Health::UpdateImpossible;
            work_.result.skipped = kept;
        }
        guard();
        convert();
    } else if (!work_.reports.empty()) {
        report({.stage = api::Stage::Innovate, .innovations = work_.reports});
    }
    add(step);
    if (allowsPassive())
        compressor_->compress(mutableMap(), options_, [this](const MapEntry& entry) { return mayChangeForm(entry); });

    work_.observer = observer;
    result = work_.result;
    if (!map().state().isFinite())
        result.health = api::Health::NotFinite;
}

void DenseFilter::listNeeded(const api::Step& step, std::vector<api::LandmarkId>& ids) const
{
    for (const api::Bearing& bearing : step.bearings)
        ids.push_back(bearing.landmark);
    for (const api::Pixel& pixel : step.pixels)
        ids.push_back(pixel.landmark);
}

void DenseFilter::activate(const api::Step& step)
{
    if (!allowsPassive())
        return;
    actedOn_.clear();
    listNeeded(step, actedOn_);
    compressor_->sight(mutableMap(), options_, actedOn_);
}

void DenseFilter::activateAll()
{
    compressor_->bringAllBack(mutableMap(), options_);
}

void DenseFilter::gather(const api::Step& step)
{
    const LandmarkMap& landmarks = map();
    work_.known.clear();
    work_.unknown.clear();
    landmarks.list(step, work_.known);
    const auto isNew = [&](const Sighting& sighting) { return !landmarks.find(sighting.id); };
    std::ranges::copy_if(work_.known, std::back_inserter(work_.unknown), isNew);
    std::erase_if(work_.known, isNew);
    for (Sighting& sighting : work_.known)
        sighting.model = options_.model;
}

bool DenseFilter::compute()
{
    return options_.update->innovate(map().state(), MapMeasurements(map(), work_.known), work_.innovation);
}

double DenseFilter::squaredDistance(Index sighting) const
{
    const Index rows = map().rowsPerSighting();
    return squaredLengthOf(work_.innovation, rows * sighting, rows);
}

void DenseFilter::innovate()
{
    work_.possible = compute();
    if (work_.observer)
        describe();
    if (options_.gate > 0)
        drop(api::SightingUse::Gated, [this](Index i) { return squaredDistance(i) > options_.gate; });

    if (work_.possible)
        noteLikelihood();
}

void DenseFilter::noteLikelihood()
{
    const JointInnovation& innovation = work_.innovation;
    const auto rows = static_cast<std::uint32_t>(innovation.size());
    work_.result.logLikelihood = innovation.logLikelihood() + rows * std::log(map().unitsPerRadian());
    work_.result.squaredInnovation = innovation.squaredLength();
    work_.result.degreesOfFreedom = rows;
}

void DenseFilter::drop(api::SightingUse why, const std::function<bool(Index)>& out)
{
    std::vector<Sighting>& known = work_.known;
    if (known.empty() || work_.innovation.size() == 0)
        return;
    std::size_t kept = 0;
    auto reported = work_.reports.begin();
    for (std::size_t i = 0; i < known.size(); ++i) {
        const bool goes = out(static_cast<Index>(i));
        reported = std::ranges::find(reported, work_.reports.end(), api::SightingUse::Used, &api::Innovation::use);
        if (reported != work_.reports.end())
            (reported++)->use = goes ? why : api::SightingUse::Used;
        if (!goes)
            known[kept++] = known[i];
    }
    if (kept == known.size())
        return;
    work_.result.gated += static_cast<std::uint32_t>(known.size() - kept);
    known.resize(kept);
    work_.possible = kept > 0 && compute();
}

void DenseFilter::describe()
{
    const JointInnovation& innovation = work_.innovation;
    const Index rows = map().rowsPerSighting();
    for (Index first = 0; first < innovation.size(); first += rows) {
        const Sighting& sighting = work_.known[first / rows];
        const MapEntry& entry = *map().find(sighting.id);
        api::Innovation& told = work_.reports.emplace_back(api::Innovation{.landmark = sighting.id,
                                                                           .measured = sighting.measured,
                                                                           .parallax = map().parallax(entry),
                                                                           .linearity = map().linearityIndex(entry)});
        for (Index i = 0; i < rows; ++i) {
            told.innovation[i] = innovation.values()[first + i];
            told.predicted[i] = sighting.measured[i] - told.innovation[i];
            for (Index j = 0; j < rows; ++j)
                told.covariance[2 * i + j] = innovation.covariance(first + i, first + j);
        }
        if (rows == 1)
            told.predicted[0] = models::wrapAngle(told.predicted[0]);
    }
}

bool DenseFilter::update()
{
    IterationCallback onIteration;
    Eigen::VectorXd last; // the proxies are no part of a step's length
    const Block proxies = map().passive().proxies().block;
    if (work_.observer) {
        last = map().state().mean().segment(proxies.offset, proxies.size);
        onIteration = [&](const Iteration& iteration) {
            const auto now = map().state().mean().segment(proxies.offset, proxies.size);
            const double square = iteration.stepLength * iteration.stepLength - (now - last).squaredNorm();
            last = now;
            report({.stage = api::Stage::Iterate,
                    .cost = iteration.cost,
                    .stepLength = proxies.size == 0 ? iteration.stepLength : std::sqrt(std::max(square, 0.0)),
                    .stepFraction = iteration.stepFraction});
        };
    }
    if (!options_.update->apply(mutableMap().state(), MapMeasurements(map(), work_.known), work_.innovation,
                                onIteration))
        return false;
    report({.stage = api::Stage::Update, .label = options_.update->name()});
    return true;
}

void DenseFilter::listOffenders(const GuardedDepths& depths)
{
    depthIndices_.clear();
    actedOn_.clear();
    for (const MapEntry& entry : map().entries()) {
        if (!entry.isAnchored())
            continue;
        depthIndices_.push_back(entry.depthIndex());
        if (depths.offends(map().state(), entry.depthIndex()))
            actedOn_.push_back(entry.id);
    }
}

void DenseFilter::guard()
{
    if (!options_.guard)
        return;
    const GuardedDepths depths{.bound = options_.law->describe().lowerBound};
    const std::vector<api::LandmarkId>& passive = compressor_->alarms(map(), options_).offending;
    if (options_.guard->undoesUpdate()) {
        listOffenders(depths);
        actedOn_.insert(actedOn_.end(), passive.begin(), passive.end());
        if (actedOn_.empty())
            return;
        mutableMap().state() = beforeUpdate_;
        work_.result.skipped += std::exchange(work_.result.used, 0);
    } else {
        compressor_->hold(mutableMap(), options_, passive);
        listOffenders(depths);
        if (actedOn_.empty())
            return;
        while (!applyGuard(depths))
            listOffenders(depths);
        if (allowsPassive())
            compressor_->hold(mutableMap(), options_, actedOn_);
    }
    report({.stage = api::Stage::Guard, .label = options_.guard->name(), .landmarks = actedOn_});
}

bool DenseFilter::applyGuard(GuardedDepths depths)
{
    GaussianState& state = mutableMap().state();
    if (DenseFilter::hasPassive())
        static_cast<GaussianState&>(beforeUpdate_) = state;
    depths.indices = depthIndices_;
    options_.guard->apply(state, depths);
    const std::vector<api::LandmarkId>& passive = compressor_->alarms(map(), options_).offending;
    if (passive.empty())
        return true;
    state = beforeUpdate_;
    compressor_->hold(mutableMap(), options_, passive);
    return false;
}

void DenseFilter::convert()
{
    LandmarkMap& landmarks = mutableMap();
    compressor_->hold(landmarks, options_, compressor_->alarms(landmarks, options_).linear);
    const Eigen::Vector3d sensor = landmarks.sensorPosition();
    actedOn_.clear();
    for (const MapEntry& entry : landmarks.entries()) {
        if (entry.isAnchored()) {
            if (models::isLinear(landmarks.anchored(entry), landmarks.state().marginal(entry.depthIndex()).variance,
                                 landmarks.law(entry.coordinate), sensor, options_.convertBelow) &&
                mayChangeForm(entry))
                actedOn_.push_back(entry.id);
        } else if (!entry.settled && landmarks.depth(entry).value > 0 &&
                   landmarks.linearityIndex(entry) < MapEntry::settledBelow && mayChangeForm(entry)) {
            landmarks.settle(entry.id);
        }
    }
    for (const api::LandmarkId id : actedOn_) {
        landmarks.convertToPoint(id);
        landmarks.settle(id);
    }
    if (!actedOn_.empty())
        report({.stage = api::Stage::Convert, .landmarks = actedOn_});
}

void DenseFilter::add(const api::Step& /*step*/)
{
    LandmarkMap& landmarks = mutableMap();
    actedOn_.clear();
    landmarks.state().reserve(landmarks.state().size() + 2 * landmarks.dimensions() * std::ssize(work_.unknown));
    for (const Sighting& sighting : work_.unknown) {
        if (landmarks.find(sighting.id) || !landmarks.add(sighting, options_.prior))
            continue;
        if (options_.newForm == api::LandmarkForm::Point)
            landmarks.convertToPoint(sighting.id);
        actedOn_.push_back(sighting.id);
    }
    work_.result.added = static_cast<std::uint32_t>(actedOn_.size());
    work_.result.ignored = static_cast<std::uint32_t>(work_.unknown.size() - actedOn_.size());
    if (actedOn_.empty())
        return;
    report({.stage = api::Stage::Add, .landmarks = actedOn_});
    actedOn_.reserve(2 * landmarks.entries().size());
}

void DenseFilter::report(const api::StageReport& stage) const
{
    if (work_.observer)
        work_.observer->stage(stage, map());
}

void DenseFilter::describeDepthCoordinate(std::uint32_t index, api::DepthCoordinate& coordinate) const
{
    const models::DepthLaw::Description law = map().law(index).describe();
    coordinate = {law.name, law.symbol, law.unit, law.lowerBound};
    if (index == LandmarkMap::sensorRangeCoordinate)
        coordinate.name = "range from the sensor";
}

double DenseFilter::metresFromDepthCoordinate(std::uint32_t index, double value) const
{
    return map().law(index).depth(value);
}

double DenseFilter::depthCoordinateFromMetres(std::uint32_t index, double metres) const
{
    return map().law(index).coordinate(metres);
}

bool DenseFilter::depthLikelihood(const api::Step& next, api::LandmarkId landmark, std::span<const double> depths,
                                  std::span<double> logLikelihoods) const
{
    const std::unique_ptr<DenseFilter> ahead = copy();
    ahead->activate(next);
    PassiveMap::keepOnly(ahead->mutableMap(), landmark);
    ahead->mutableMap().predict(next);
    ahead->gather(next);
    const LandmarkMap& landmarks = ahead->map();
    const MapEntry* entry = landmarks.find(landmark);
    if (!entry || ahead->work_.known.empty())
        return false;
    ahead->innovate();
    if (!ahead->work_.possible)
        return false;

    // The depths of the other landmarks are integrated out by their moments, which needs a model without a jump.
    for (Sighting& sighting : ahead->work_.known)
        if (sighting.id != landmark)
            sighting.model = models::BearingModel::Direction;

    const LandmarkMap::Depth depth = landmarks.depth(*entry);
    const double origin = landmarks.state().marginal(depth.gradient).mean - depth.value;
    std::vector<double> values(depths.begin(), depths.end());
    for (double& value : values)
        value += origin;
    return likelihoodAlong(landmarks.state(), depth.gradient, MapMeasurements(landmarks, ahead->work_.known), values,
                           logLikelihoods);
}

void* DenseFilter::extension(std::string_view wanted)
{
    if (wanted == api::ActiveLandmarks::interfaceId && allowsPassive())
        return static_cast<api::ActiveLandmarks*>(this);
    return wanted == api::Linearisation::interfaceId ? static_cast<api::Linearisation*>(this) : nullptr;
}

bool DenseFilter::hasPassive() const
{
    return !map().passive().layers().empty();
}

bool DenseFilter::activeLandmark(std::size_t index, api::Landmark& landmark) const
{
    return index < map().entries().size() && map().describe(map().entries()[index].id, landmark);
}

// Clones share their layers, but one that has been brought back is soon made anew, so the largest counts.
std::size_t DenseFilter::cloneBytes() const
{
    constexpr std::size_t perLandmark = 100;
    Index largest = 0;
    for (const auto& layer : map().passive().layers())
        largest = std::max(largest, layer->states.size());
    const Index active = map().state().size();
    return static_cast<std::size_t>(active * active + largest * largest) * sizeof(double) +
           map().landmarkCount() * perLandmark;
}

bool DenseFilter::expand(const api::Step& step, std::size_t row, std::span<const double> shift, double& residual,
                         std::span<double> gradient, std::span<double> hessian) const
{
    const std::unique_ptr<DenseFilter> whole = DenseFilter::hasPassive() ? copy() : nullptr;
    if (whole)
        whole->activateAll();
    const LandmarkMap& landmarks = whole ? whole->map() : map();
    std::vector<Sighting> sightings;
    landmarks.list(step, sightings);
    std::erase_if(sightings, [&](const Sighting& sighting) { return !landmarks.find(sighting.id); });
    const auto each = static_cast<std::size_t>(landmarks.rowsPerSighting());
    if (row >= each * sightings.size())
        return false;

    const Index size = landmarks.state().size();
    const Eigen::VectorXd point = landmarks.state().mean() + Eigen::VectorXd::Map(shift.data(), size);
    std::array<MeasurementRow, 2> rows;
    if (!landmarks.expand(sightings[row / each], point, Derivatives::Second, rows.data()))
        return false;
    MeasurementRow& own = rows[row % each];
    residual = own.residual;
    own.addGradient(1, gradient.data());
    for (Index j = 0; j < own.hessian.cols(); ++j) {
        own.gradient.setZero();
        own.gradient.head(own.hessian.rows()) = own.hessian.col(j);
        own.addGradient(1, &hessian[own.indices[j] * size]);
        if (j < own.relative)
            own.addGradient(-1, &hessian[j * size]);
    }
    return true;
}

} // namespace rhoscope::kit
