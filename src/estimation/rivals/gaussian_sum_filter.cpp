#include "gaussian_sum_filter.h"

#include "rhoscope/api/equation.h"
#include "rhoscope/estimation/update_rule.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>

namespace rhoscope::kit {
namespace {

FilterOptions sumOptions(const Parameters& parameters)
{
    FilterOptions options = readOptions(parameters, std::make_shared<models::NegativeLogLaw>(1, 1));
    options.model = models::BearingModel::Direction;
    return options;
}

void explainWeights(api::Equations& equations, const GaussianRay& before, const std::vector<double>& likelihoods,
                    const GaussianRay& after)
{
    double sum = 0;
    for (std::size_t k = 0; k < likelihoods.size(); ++k)
        sum += before.members[k].weight * likelihoods[k];
    equations.heading("Each weight w is multiplied by the likelihood λ of the sighting under that member",
                      "Sola et al., 2005");
    for (std::size_t k = 0; k < likelihoods.size(); ++k) {
        const std::string w = "w_" + std::to_string(k + 1);
        const std::string l = "λ_" + std::to_string(k + 1);
        const std::array<api::Term, 3> terms{{{w, before.members[k].weight, "its weight before"},
                                              {l, likelihoods[k], "its likelihood, over the largest"},
                                              {"c", sum, "the sum of w λ over the members"}}};
        equations.equation({std::string(w).append("⁺ = ").append(w).append("*").append(l).append("/c"), terms,
                            after.members[k].weight});
    }
}

} // namespace

/// Stands before the host's observer, and turns members into landmarks.
class GaussianSumFilter::Translator final : public api::Observer, public api::Equations {
public:
    Translator(GaussianSumFilter& filter, api::Observer& observer)
        : filter_(filter), observer_(observer), equations_(static_cast<Equations*>(observer.extension(interfaceId)))
    {
    }

    void stage(const api::StageReport& report, const api::Estimate& /*estimate*/) override
    {
        std::vector<api::Innovation> innovations(report.innovations.begin(), report.innovations.end());
        for (api::Innovation& innovation : innovations)
            innovation.landmark = GaussianRay::landmarkOf(innovation.landmark);
        std::vector<api::LandmarkId> landmarks(report.landmarks.size());
        std::ranges::transform(report.landmarks, landmarks.begin(), GaussianRay::landmarkOf);
        api::StageReport told = report;
        told.innovations = innovations;
        told.landmarks = landmarks;
        observer_.stage(told, filter_.view_);
    }

    void* extension(std::string_view id) override
    {
        return id == interfaceId && equations_ ? static_cast<Equations*>(this) : observer_.extension(id);
    }

    /// The member that stood for the ray in this step, for as long as it is there.
    bool subject(api::LandmarkId& landmark) const override
    {
        const GaussianRay* ray = equations_->subject(landmark) ? filter_.rays_.find(landmark) : nullptr;
        if (!ray)
            return false;
        const api::LandmarkId wanted = std::exchange(landmark, ray->best());
        for (const api::Innovation& innovation : filter_.work().reports)
            if (GaussianRay::landmarkOf(innovation.landmark) == wanted && filter_.map().find(innovation.landmark))
                landmark = innovation.landmark;
        return true;
    }

    void heading(std::string_view statement, std::string_view source) override
    {
        equations_->heading(statement, source);
    }
    void equation(const api::Equation& equation) override { equations_->equation(equation); }

private:
    GaussianSumFilter& filter_;
    api::Observer& observer_;
    Equations* equations_;
};

// The first member reaches down to the nearest depth by one sigma, and the last up to the farthest.
GaussianSumFilter::Settings GaussianSumFilter::Settings::of(const Parameters& parameters)
{
    const std::string_view form = parameters.choice("members");
    Settings settings{.form = form == "depth"       ? Form::Depth
                              : form == "log-depth" ? Form::LogDepth
                              : form == "mixed"     ? Form::Mixed
                                                    : Form::InverseDepth,
                      .spread = parameters.number("spread").value(),
                      .pruneBelow = parameters.number("prune").value(),
                      .mergeBelow = parameters.number("merge").value(),
                      .sharesByWeight = parameters.choice("sharing") == "weight"};
    settings.depths = {parameters.number("depth-min").value() / (1 - settings.spread)};
    while (settings.depths.back() * (1 + settings.spread) < parameters.number("depth-max").value()) {
        if (settings.depths.size() == GaussianRay::mostMembers)
            throw std::invalid_argument("it would take over " + std::to_string(GaussianRay::mostMembers) +
                                        " members to reach from depth-min to depth-max; raise ratio");
        settings.depths.push_back(settings.depths.back() * parameters.number("ratio").value());
    }
    return settings;
}

GaussianSumFilter::GaussianSumFilter(const api::Setup& setup)
    : PlanarFilter(setup, sumOptions), settings_(Settings::of(Parameters(setup))),
      inverseCoordinate_(PlanarFilter::mutableMap().addLaw(std::make_shared<models::InverseDepthLaw>())),
      view_(PlanarFilter::map(), rays_)
{
}

GaussianSumFilter::GaussianSumFilter(const GaussianSumFilter& other)
    : PlanarFilter(other), Mixtures(other), StateLayout(other), settings_(other.settings_),
      inverseCoordinate_(other.inverseCoordinate_), rays_(other.rays_), view_(PlanarFilter::map(), rays_),
      favoured_(other.favoured_)
{
}

void GaussianSumFilter::reconfigure(const Parameters& parameters)
{
    PlanarFilter::reconfigure(parameters);
    settings_ = Settings::of(parameters);
}

api::Step GaussianSumFilter::translated(const api::Step& step, std::vector<api::Bearing>& bearings) const
{
    bearings.assign(step.bearings.begin(), step.bearings.end());
    for (api::Bearing& bearing : bearings) {
        const GaussianRay* ray = rays_.find(bearing.landmark);
        bearing.landmark = ray ? ray->best() : GaussianRay::entryOf(bearing.landmark);
    }
    api::Step result = step;
    result.bearings = bearings;
    return result;
}

void GaussianSumFilter::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    std::optional<Translator> translator;
    PlanarFilter::step(translated(step, bearings_), observer ? &translator.emplace(*this, *observer) : nullptr, result);
    work().observer = nullptr;
}

void GaussianSumFilter::listNeeded(const api::Step& step, std::vector<api::LandmarkId>& ids) const
{
    for (const api::Bearing& bearing : step.bearings)
        if (const GaussianRay* ray = rays_.find(GaussianRay::landmarkOf(bearing.landmark)))
            for (const GaussianRay::Member& member : ray->members)
                ids.push_back(member.entry);
}

GaussianSumFilter::Trial GaussianSumFilter::tryMembers(const Sighting& sighting)
{
    constexpr double impossible = -1e300;
    Trial trial{sighting};
    std::vector<Sighting> one{sighting};
    for (const GaussianRay::Member& member : rays_.of(sighting.id).members) {
        one.front().id = member.entry;
        const bool exists = options().update->innovate(map().state(), MapMeasurements(map(), one), alone_);
        trial.likelihoods.push_back(exists ? alone_.logLikelihood() : impossible);
    }
    const double largest = std::ranges::max(trial.likelihoods);
    for (double& likelihood : trial.likelihoods)
        likelihood = std::exp(likelihood - largest);
    return trial;
}

// For the gate and the step's likelihood, a ray is the member that is best once this sighting has been weighed.
void GaussianSumFilter::gather(const api::Step& step)
{
    PlanarFilter::gather(step);
    trials_.clear();
    for (Sighting& sighting : work().known) {
        const std::vector<GaussianRay::Member>& members = rays_.of(sighting.id).members;
        if (members.size() == 1)
            continue;
        Trial& trial = trials_.emplace_back(tryMembers(sighting));
        double best = -1;
        for (std::size_t k = 0; k < members.size(); ++k) {
            if (const double weight = members[k].entry == favoured_ ? 2 : members[k].weight * trial.likelihoods[k];
                weight > best) {
                best = weight;
                sighting.id = members[k].entry;
            }
        }
        trial.sighting = sighting;
    }
}

void GaussianSumFilter::weigh(const Trial& trial)
{
    GaussianRay& ray = rays_.of(trial.sighting.id);
    const GaussianRay before = ray;
    for (std::size_t k = 0; k < ray.members.size(); ++k)
        ray.members[k].weight = std::max(ray.members[k].weight * trial.likelihoods[k], 1e-300);
    ray.normalise();

    api::Observer* observer = work().observer;
    auto* equations =
        static_cast<api::Equations*>(observer ? observer->extension(api::Equations::interfaceId) : nullptr);
    if (api::LandmarkId subject = 0; equations && equations->subject(subject) && &rays_.of(subject) == &ray)
        explainWeights(*equations, before, trial.likelihoods, ray);
}

bool GaussianSumFilter::isDoomed(const GaussianRay& ray, const GaussianRay::Member& member) const
{
    return member.entry != ray.best() && member.weight < settings_.pruneBelow / static_cast<double>(ray.members.size());
}

// Federated information sharing: a member takes the sighting with its variance over its share, and the shares sum to 1.
void GaussianSumFilter::shareOut(const Trial& trial)
{
    constexpr double leastShare = 1e-6;
    const GaussianRay& ray = rays_.of(trial.sighting.id);
    std::vector<double> shares = trial.likelihoods;
    for (std::size_t k = 0; k < shares.size(); ++k)
        shares[k] = isDoomed(ray, ray.members[k]) ? 0
                    : settings_.sharesByWeight    ? ray.members[k].weight
                                                  : std::max(shares[k], 1e-300);
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (std::size_t k = 0; k < shares.size(); ++k) {
        if (shares[k] > leastShare * sum) {
            Sighting& part = work().known.emplace_back(trial.sighting);
            part.id = ray.members[k].entry;
            part.variance *= sum / shares[k];
        }
    }
}

bool GaussianSumFilter::update()
{
    std::vector<Sighting>& known = work().known;
    std::erase_if(trials_, [&](const Trial& trial) {
        return std::ranges::none_of(known, [&](const Sighting& passed) {
            return passed.id == trial.sighting.id && passed.measured == trial.sighting.measured;
        });
    });
    if (trials_.empty())
        return PlanarFilter::update();

    std::vector<api::LandmarkId> weighed;
    for (const Trial& trial : trials_) {
        weigh(trial);
        weighed.push_back(trial.sighting.id);
    }
    report({.label = "Weigh",
            .note = "Each member of a ray gained or lost weight by how well it predicted the sighting.",
            .landmarks = weighed});
    std::erase_if(known, [&](const Sighting& sighting) { return std::ranges::count(weighed, sighting.id) > 0; });
    for (const Trial& trial : trials_)
        shareOut(trial);
    return compute() && PlanarFilter::update();
}

bool GaussianSumFilter::mayChangeForm(const MapEntry& entry) const
{
    return rays_.find(GaussianRay::landmarkOf(entry.id))->members.size() == 1;
}

// From the weightiest down, a member stays unless it is too light, or lies behind the anchor or on one that stays.
bool GaussianSumFilter::thin(GaussianRay& ray)
{
    const auto metresOf = [this](const GaussianRay::Member& member) {
        return map().law().depth(view_.depthOf(member.entry).mean);
    };
    std::vector<GaussianRay::Member> ranked = ray.members;
    std::ranges::stable_sort(ranked, std::greater(), &GaussianRay::Member::weight);
    std::vector<GaussianRay::Member> kept;
    for (const GaussianRay::Member& member : ranked) {
        const double metres = metresOf(member);
        const auto twin = std::ranges::find_if(kept, [&](const GaussianRay::Member& other) {
            return std::abs(metresOf(other) - metres) < settings_.mergeBelow * std::max(metresOf(other), metres);
        });
        if (twin != kept.end())
            twin->weight += member.weight;
        else if (kept.empty() || (!isDoomed(ray, member) && metres > 0))
            kept.push_back(member);
    }
    if (kept.size() == ranked.size())
        return false;
    for (const GaussianRay::Member& member : ranked)
        if (std::ranges::count(kept, member.entry, &GaussianRay::Member::entry) == 0)
            mutableMap().remove(member.entry);
    std::ranges::sort(kept, {}, &GaussianRay::Member::entry);
    ray.members = std::move(kept);
    ray.normalise();
    return true;
}

void GaussianSumFilter::beginRay(const Sighting& sighting)
{
    const std::size_t count = settings_.depths.size();
    const std::array coordinates{LandmarkMap::firstRayCoordinate, LandmarkMap::anchoredCoordinate, inverseCoordinate_};
    GaussianRay ray;
    Sighting part = sighting;
    for (std::size_t k = 0; k < count; ++k, ++part.id) {
        // Mixed, the nearest third is in depth and the farthest in inverse depth.
        const std::uint32_t coordinate = coordinates.at(
            settings_.form == Form::Mixed ? (6 * k + 3) / (2 * count) : static_cast<std::size_t>(settings_.form));
        const models::DepthLaw& law = map().law(coordinate);
        const double depth = settings_.depths[k];
        mutableMap().add(part, {law.coordinate(depth), std::pow(slopeOf(law, depth) * settings_.spread * depth, 2)});
        mutableMap().setCoordinate(part.id, coordinate);
        if (coordinate == LandmarkMap::firstRayCoordinate)
            mutableMap().convertToPoint(part.id);
        ray.members.push_back({part.id, 1 / static_cast<double>(count)});
    }
    rays_.add(std::move(ray));
}

void GaussianSumFilter::add(const api::Step& /*step*/)
{
    std::vector<api::LandmarkId> ids;
    for (const Trial& trial : trials_)
        if (GaussianRay& ray = rays_.of(trial.sighting.id); thin(ray))
            ids.push_back(ray.best());
    if (!ids.empty())
        report({.label = "Prune",
                .note = "Members that had lost their weight left the state, and those that had met were merged.",
                .landmarks = ids});

    ids.clear();
    for (const Sighting& sighting : work().unknown) {
        if (!rays_.find(GaussianRay::landmarkOf(sighting.id))) {
            beginRay(sighting);
            ids.push_back(sighting.id);
        }
    }
    work().result.added = static_cast<std::uint32_t>(ids.size());
    work().result.ignored = static_cast<std::uint32_t>(work().unknown.size() - ids.size());
    if (!ids.empty())
        report({.stage = api::Stage::Add,
                .note = "A new landmark is a series of Gaussians along its ray, each with the same weight.",
                .landmarks = ids});
}

// Each depth is judged through the member that gives it the most density.
bool GaussianSumFilter::depthLikelihood(const api::Step& next, api::LandmarkId landmark, std::span<const double> depths,
                                        std::span<double> logLikelihoods) const
{
    const GaussianRay* ray = rays_.find(landmark);
    std::vector<api::Bearing> bearings;
    const api::Step step = translated(next, bearings);
    if (!ray || ray->members.size() == 1)
        return ray && PlanarFilter::depthLikelihood(step, ray->best(), depths, logLikelihoods);

    std::vector<std::vector<std::size_t>> places(ray->members.size());
    std::vector<double> scores(ray->members.size());
    for (std::size_t i = 0; i < depths.size(); ++i) {
        std::ranges::transform(ray->members, scores.begin(), [&](const GaussianRay::Member& member) {
            const models::Gaussian depth = view_.depthOf(member.entry);
            return 2 * std::log(member.weight / depth.sigma()) - std::pow(depths[i] - depth.mean, 2) / depth.variance;
        });
        places[std::ranges::max_element(scores) - scores.begin()].push_back(i);
    }
    GaussianSumFilter other(*this);
    for (std::size_t k = 0; k < places.size(); ++k) {
        other.favoured_ = ray->members[k].entry;
        api::Landmark favoured;
        map().describe(ray->members[k].entry, favoured);
        const models::DepthLaw& law = map().law(favoured.depthCoordinate);
        std::vector<double> values;
        for (const std::size_t i : places[k])
            values.push_back(law.coordinate(map().law().depth(depths[i])));
        std::vector<double> found(values.size());
        if (!other.PlanarFilter::depthLikelihood(step, *other.favoured_, values, found))
            return false;
        for (std::size_t j = 0; j < found.size(); ++j)
            logLikelihoods[places[k][j]] = found[j];
    }
    return true;
}

bool GaussianSumFilter::expand(const api::Step& step, std::size_t row, std::span<const double> shift, double& residual,
                               std::span<double> gradient, std::span<double> hessian) const
{
    std::vector<api::Bearing> bearings;
    return PlanarFilter::expand(translated(step, bearings), row, shift, residual, gradient, hessian);
}

void* GaussianSumFilter::extension(std::string_view wanted)
{
    if (wanted == api::Mixtures::interfaceId)
        return static_cast<api::Mixtures*>(this);
    if (wanted == api::StateLayout::interfaceId)
        return static_cast<api::StateLayout*>(this);
    return PlanarFilter::extension(wanted);
}

bool GaussianSumFilter::member(api::LandmarkId landmark, std::size_t index, api::Member& member) const
{
    const GaussianRay* ray = rays_.find(landmark);
    if (!ray || ray->members.size() == 1 || index >= ray->members.size())
        return false;
    member.weight = ray->members[index].weight;
    view_.member(ray->members[index].entry, member.landmark);
    const Block block = map().wholeBlock(ray->members[index].entry);
    member.landmark.stateOffset = static_cast<std::size_t>(block.offset);
    member.landmark.stateSize = static_cast<std::size_t>(block.size);
    return true;
}

bool GaussianSumFilter::part(std::size_t index, api::StatePart& part) const
{
    if (index >= map().landmarkCount())
        return false;
    api::Landmark member;
    map().landmark(index, member);
    part.offset = member.stateOffset;
    part.size = member.stateSize;
    part.isOfLandmark = true;
    part.landmark = GaussianRay::landmarkOf(member.id);
    part.name = rays_.find(part.landmark)->members.size() == 1 ? "" : "a member";
    return true;
}

bool GaussianSumFilter::activeLandmark(std::size_t index, api::Landmark& landmark) const
{
    const auto isActive = [this](const GaussianRay::Member& member) { return map().find(member.entry) != nullptr; };
    for (const MapEntry& entry : map().entries()) {
        const GaussianRay& ray = *rays_.find(GaussianRay::landmarkOf(entry.id));
        if (ray.members.front().entry == entry.id && std::ranges::all_of(ray.members, isActive) && index-- == 0) {
            view_.describe(ray, landmark);
            return true;
        }
    }
    return false;
}

} // namespace rhoscope::kit
