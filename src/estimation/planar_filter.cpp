#include "rhoscope/estimation/planar_filter.h"

#include "rhoscope/estimation/depth_likelihood.h"
#include "rhoscope/models/angle.h"

#include <stdexcept>
#include <utility>

namespace rhoscope::kit {

PlanarFilter::PlanarFilter(const api::Setup& setup, Configure configure)
    : configure_(std::move(configure)), options_(configure_(Parameters(setup))),
      map_({{setup.start.position[0], setup.start.position[1]}, setup.start.rotation[2]}, setup.sensor.position[0],
           options_.law)
{
}

api::Filter* PlanarFilter::branch(const api::Setup& setup, api::Host& host) const
{
    try {
        auto copy = std::make_unique<PlanarFilter>(*this);
        copy->options_ = configure_(Parameters(setup));
        for (const double depth : {2.0, 50.0})
            if (copy->options_.law->coordinate(depth) != options_.law->coordinate(depth))
                throw std::invalid_argument("the depth coordinate cannot change in the middle of a run");
        return copy.release();
    } catch (const std::invalid_argument& error) {
        host.refuse(error.what());
        return nullptr;
    }
}

void PlanarFilter::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    map_.predict(step);
    if (step.odometry)
        report(observer, {.stage = api::Stage::Predict});

    BearingMeasurements measurements(map_, step.bearings, options_.model);
    const std::size_t known = measurements.sightings().size();
    if (known > 0) {
        std::optional<GaussianState> beforeUpdate;
        if (options_.guard && options_.guard->undoesUpdate())
            beforeUpdate = map_.state();

        const bool possible = innovate(measurements, observer, result);
        const auto kept = static_cast<std::uint32_t>(measurements.sightings().size());
        if (kept == 0 || (possible && update(measurements, observer))) {
            result.used = kept;
        } else {
            result.health = api::Health::UpdateImpossible;
            result.skipped = kept;
        }
        guard(beforeUpdate, observer, result);
        convert(observer);
    }

    add(step, observer, result);
    result.ignored = static_cast<std::uint32_t>(step.bearings.size() - known) - result.added;
    if (!map_.state().isFinite())
        result.health = api::Health::NotFinite;
}

/// Leaves in `measurements` what passed the gate, and says whether S is positive definite for those.
bool PlanarFilter::innovate(BearingMeasurements& measurements, api::Observer* observer, api::StepResult& result)
{
    const auto compute = [&] {
        return innovation_.compute(map_.state(), map_.state().mean(), measurements, options_.update->derivatives());
    };
    bool possible = compute();

    std::vector<api::Innovation> reports;
    std::vector<KnownSighting>& sightings = measurements.sightings();
    if (!innovation_.rows().empty()) {
        std::size_t kept = 0;
        for (Index row = 0; row < innovation_.values().size(); ++row) {
            const double value = innovation_.values()[row];
            const bool gated = options_.gate > 0 && value * value > options_.gate * innovation_.variance(row);
            if (observer) {
                reports.push_back(describe(sightings[row], row));
                reports.back().use = gated ? api::SightingUse::Gated : api::SightingUse::Used;
            }
            if (!gated)
                sightings[kept++] = sightings[row];
        }
        result.gated = static_cast<std::uint32_t>(sightings.size() - kept);
        sightings.resize(kept);
    }
    if (result.gated > 0)
        possible = !sightings.empty() && compute();

    if (possible) {
        result.logLikelihood = innovation_.logLikelihood();
        result.squaredInnovation = innovation_.squaredLength();
        result.degreesOfFreedom = static_cast<std::uint32_t>(sightings.size());
    }
    if (observer) {
        const double cost = possible ? options_.update->initialCost(innovation_).value_or(api::none) : api::none;
        report(observer, {.stage = api::Stage::Innovate, .innovations = reports, .cost = cost});
    }
    return possible;
}

api::Innovation PlanarFilter::describe(const KnownSighting& sighting, Index row) const
{
    const double value = innovation_.values()[row];
    return {.landmark = sighting.bearing.landmark,
            .measured = {sighting.bearing.angle},
            .predicted = {models::wrapAngle(sighting.bearing.angle - value)},
            .innovation = {value},
            .covariance = {innovation_.variance(row)},
            .parallax = map_.parallax(*sighting.entry),
            .linearity = map_.linearityIndex(*sighting.entry)};
}

bool PlanarFilter::update(const BearingMeasurements& measurements, api::Observer* observer)
{
    IterationCallback onIteration;
    if (observer) {
        onIteration = [&](const Iteration& iteration) {
            report(observer, {.stage = api::Stage::Iterate,
                              .cost = iteration.cost,
                              .stepLength = iteration.stepLength,
                              .stepFraction = iteration.stepFraction});
        };
    }
    if (!options_.update->apply(map_.state(), measurements, innovation_, onIteration))
        return false;
    report(observer, {.stage = api::Stage::Update, .label = options_.update->name()});
    return true;
}

void PlanarFilter::guard(std::optional<GaussianState>& beforeUpdate, api::Observer* observer, api::StepResult& result)
{
    if (!options_.guard)
        return;

    std::vector<Index> indices;
    std::vector<api::LandmarkId> offenders;
    GuardedDepths depths{.bound = options_.law->describe().lowerBound};
    for (const MapEntry& entry : map_.entries()) {
        if (!entry.isAnchored())
            continue;
        indices.push_back(entry.depthIndex());
        if (depths.offends(map_.state(), entry.depthIndex()))
            offenders.push_back(entry.id);
    }
    if (offenders.empty())
        return;

    if (beforeUpdate) {
        map_.state() = std::move(*beforeUpdate);
        result.skipped += std::exchange(result.used, 0);
    } else {
        depths.indices = indices;
        options_.guard->apply(map_.state(), depths);
    }
    report(observer, {.stage = api::Stage::Guard, .label = options_.guard->name(), .landmarks = offenders});
}

void PlanarFilter::convert(api::Observer* observer)
{
    constexpr double settledBelow = 0.1; // changes what is reported of a Point, and never the estimate

    std::vector<api::LandmarkId> linear;
    for (const MapEntry& entry : map_.entries()) {
        if (entry.isAnchored() && map_.linearityIndex(entry) < options_.convertBelow)
            linear.push_back(entry.id);
        else if (!entry.isAnchored() && !entry.settled && map_.depth(entry).value > 0 &&
                 map_.linearityIndex(entry) < settledBelow)
            map_.settle(entry.id);
    }
    for (const api::LandmarkId id : linear) {
        map_.convertToPoint(id);
        map_.settle(id);
    }
    if (!linear.empty())
        report(observer, {.stage = api::Stage::Convert, .landmarks = linear});
}

void PlanarFilter::add(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    std::vector<api::LandmarkId> added;
    for (const api::Bearing& bearing : step.bearings) {
        if (map_.find(bearing.landmark))
            continue;
        map_.add(bearing, options_.prior);
        if (options_.newForm == api::LandmarkForm::Point)
            map_.convertToPoint(bearing.landmark);
        added.push_back(bearing.landmark);
    }
    result.added = static_cast<std::uint32_t>(added.size());
    if (!added.empty())
        report(observer, {.stage = api::Stage::Add, .landmarks = added});
}

void PlanarFilter::report(api::Observer* observer, const api::StageReport& stage) const
{
    if (observer)
        observer->stage(stage, map_);
}

void PlanarFilter::describeDepthCoordinate(std::uint32_t index, api::DepthCoordinate& coordinate) const
{
    const models::DepthLaw::Description law = map_.law(index).describe();
    coordinate = {law.name, law.symbol, law.unit, law.lowerBound};
    if (index == PlanarMap::sensorRangeCoordinate)
        coordinate.name = "range from the sensor";
}

double PlanarFilter::metresFromDepthCoordinate(std::uint32_t index, double value) const
{
    return map_.law(index).depth(value);
}

double PlanarFilter::depthCoordinateFromMetres(std::uint32_t index, double metres) const
{
    return map_.law(index).coordinate(metres);
}

bool PlanarFilter::depthLikelihood(const api::Step& next, api::LandmarkId landmark, std::span<const double> depths,
                                   std::span<double> logLikelihoods) const
{
    PlanarFilter ahead(*this);
    ahead.map_.predict(next);
    const MapEntry* entry = ahead.map_.find(landmark);
    BearingMeasurements measurements(ahead.map_, next.bearings, options_.model);
    api::StepResult unused;
    if (!entry || measurements.sightings().empty() || !ahead.innovate(measurements, nullptr, unused))
        return false;

    // The depths of the other landmarks are integrated out by their moments, which needs a model without a jump.
    for (KnownSighting& sighting : measurements.sightings())
        if (sighting.entry != entry)
            sighting.model = models::BearingModel::Direction;

    const PlanarMap::Depth depth = ahead.map_.depth(*entry);
    const double origin = ahead.map_.state().marginal(depth.gradient).mean - depth.value;
    std::vector<double> values(depths.begin(), depths.end());
    for (double& value : values)
        value += origin;
    return likelihoodAlong(ahead.map_.state(), depth.gradient, measurements, values, logLikelihoods);
}

api::Filter* createPlanarFilter(const api::Setup& setup, api::Host& host, const Configure& configure)
{
    try {
        return new PlanarFilter(setup, configure);
    } catch (const std::invalid_argument& error) {
        host.refuse(error.what());
        return nullptr;
    }
}

} // namespace rhoscope::kit
