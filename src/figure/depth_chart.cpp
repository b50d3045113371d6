#include "rhoscope/figure/depth_chart.h"

#include "depth_dressing.h"
#include "mixture_chart.h"
#include "rhoscope/core/number.h"
#include "rhoscope/figure/depth_text.h"
#include "rhoscope/models/angle.h"

#include <algorithm>

namespace rhoscope::figure {
namespace {

using models::Gaussian;

constexpr double shownSigmas = 3.2;

/// One Gaussian of the story of a step.
struct Bell {
    QString name;
    Stroke stroke;
    Gaussian gaussian;
    bool reached = true; ///< if not, it only takes its room on the axes
    bool framed = true;  ///< if not, it takes no room
    QString group;
};

bool coincide(const Gaussian& a, const Gaussian& b)
{
    return std::abs(a.mean - b.mean) < 1e-3 * a.sigma() && std::abs(a.sigma() - b.sigma()) < 1e-3 * a.sigma();
}

/// The landmark at the end of a stage of that kind, if it still has the same depth coordinate there.
const LandmarkBelief* atStage(const Moment& moment, api::Stage kind, const LandmarkBelief& like)
{
    const std::optional<std::size_t> index = moment.detail.find(kind);
    const LandmarkBelief* landmark = index ? moment.detail.stages[*index].belief.find(like.id) : nullptr;
    return landmark && landmark->scale == like.scale ? landmark : nullptr;
}

void addGuardBell(const Moment& moment, const LandmarkBelief& prior, const Gaussian& updated, std::vector<Bell>& bells)
{
    const LandmarkBelief* guarded = atStage(moment, api::Stage::Guard, prior);
    if (!guarded || coincide(guarded->depth, updated))
        return;
    const bool glides = moment.glide < 1 && moment.stage().kind == api::Stage::Guard;
    const bool reached = moment.reached(api::Stage::Guard) && !glides;
    if (moment.reached(api::Stage::Guard))
        bells[1].stroke.width = 1.3;
    // A curve is not drawn twice. The one that the guard lands on says so instead.
    const auto same = std::ranges::find_if(bells, [&](const Bell& b) { return coincide(b.gaussian, guarded->depth); });
    if (same == bells.end()) {
        bells.push_back({"after the guard", {Ink::Text, 2.8}, guarded->depth, reached});
    } else if (reached) {
        same->group = std::exchange(same->name, same->name + " = after the guard");
        same->stroke = {same->stroke.ink, 3.4};
    }
    if (glides) {
        const double share = moment.glide * moment.glide * (3 - 2 * moment.glide);
        const double sigma = std::lerp(updated.sigma(), guarded->depth.sigma(), share);
        bells.push_back(
            {{}, {Ink::Text, 2.4}, {std::lerp(updated.mean, guarded->depth.mean, share), sigma * sigma}, true, false});
    }
}

/// A smoother's belief with the landmark's guess and without it. While the guess is in, the second is the quotient
/// of the two Gaussians. Empty if there has been no guess in this step.
std::vector<Bell> guessBells(const Moment& moment, LandmarkId id)
{
    const LandmarkBelief* guessed = nullptr;
    for (const StageDetail& stage : std::span(moment.detail.stages).first(moment.stageIndex + 1))
        if (const LandmarkBelief* landmark = stage.belief.find(id); landmark && landmark->guess.variance > 0)
            guessed = landmark;
    const LandmarkBelief* now = moment.belief().find(id);
    if (!guessed || !now)
        return {};

    const auto& [with, guess] = std::pair(guessed->depth, guessed->guess);
    const double precision = 1 / with.variance - 1 / guess.variance;
    std::vector<Bell> bells{{"with its guess", {Ink::Translated, 2.2, Dash::DashDot}, with}};
    if (now != guessed)
        bells.push_back({"without the guesses", {Ink::Truncated, 2.8}, now->depth});
    else if (precision * guess.variance > 0.01)
        bells.push_back({"without its own guess",
                         {Ink::Estimate, 2.8},
                         {(with.mean / with.variance - guess.mean / guess.variance) / precision, 1 / precision}});
    // A guess that is far wider than the rest would shrink them to lines.
    bells.push_back({"the guess, " + lengthText(moment.run, moment.scale(*guessed).metres(guess.mean)),
                     {Ink::Muted, 1.8, Dash::Dotted},
                     guess,
                     true,
                     false,
                     "the guess"});
    return bells;
}

/// Of a stage of the filter's own that has changed the belief after any update, such as a revision.
void addLaterBell(const Moment& moment, const LandmarkBelief& prior, std::vector<Bell>& bells)
{
    const LandmarkBelief* now = moment.belief().find(prior.id);
    const LandmarkBelief* before = moment.previousBelief().find(prior.id);
    const std::optional<std::size_t> update = moment.detail.find(api::Stage::Update);
    if (moment.stage().kind != api::Stage::Other || (update && *update > moment.stageIndex) || !now || !before ||
        now->scale != prior.scale || coincide(now->depth, before->depth))
        return;
    if (!update)
        bells = {{"before " + moment.stage().label, {Ink::Muted, 1.8, Dash::Dotted}, prior.depth}};
    bells.push_back({"after " + moment.stage().label, {update ? Ink::Truncated : Ink::Estimate, 2.8}, now->depth});
}

std::vector<Bell> bellsOf(const Moment& moment, const LandmarkBelief& prior, bool isNew)
{
    const LandmarkBelief* updated = isNew ? nullptr : atStage(moment, api::Stage::Update, prior);
    if (isNew && !moment.detail.before.waiting.empty())
        return {{"from its rays so far", {Ink::Estimate, 2.5}, prior.depth}};
    if (!updated) {
        std::vector<Bell> bells{
            {isNew ? "prior of a new landmark" : "no update in this step", {Ink::Estimate, 2.5}, prior.depth}};
        if (!isNew)
            addLaterBell(moment, prior, bells);
        return bells;
    }

    const bool reached = moment.reached(api::Stage::Update);
    std::vector<Bell> bells{{"before the update", {Ink::Muted, 1.8, Dash::Dotted}, prior.depth},
                            {"after the update", {Ink::Estimate, 2.8}, updated->depth, reached}};
    if (const DepthScale& scale = moment.scale(prior); scale.forbids(updated->depth.mean)) {
        bells.push_back({"truncated",
                         {Ink::Truncated, 1.8, Dash::Dashed},
                         models::truncated(updated->depth, scale.lowerBound),
                         reached});
        bells.push_back({"translated",
                         {Ink::Translated, 2.2, Dash::DashDot},
                         models::translated(updated->depth, scale.lowerBound + models::guardMargin),
                         reached});
    }
    addGuardBell(moment, prior, updated->depth, bells);
    addLaterBell(moment, prior, bells);
    return bells;
}

/// Evenly across the axis, and finely about the mean, so that a narrow bell keeps its shape.
Polyline sampleBell(const Gaussian& gaussian, const Range& range)
{
    constexpr int count = 160;
    std::vector<double> values;
    for (int i = 0; i <= count; ++i) {
        const double share = static_cast<double>(i) / count;
        values.push_back(range.low + share * range.span());
        values.push_back(gaussian.mean + (2 * share - 1) * 5 * gaussian.sigma());
    }
    std::ranges::sort(values);
    Polyline points;
    for (const double value : values)
        points.emplace_back(value, gaussian.density(value));
    return points;
}

void addForbiddenSide(const Moment& moment, const LandmarkBelief& landmark, const Gaussian& shown, Chart& chart)
{
    const DepthScale& scale = moment.scale(landmark);
    if (!(scale.lowerBound > chart.x.range.low))
        return;
    chart.zones.push_back(
        {QString("negative depth, probability %1").arg(probabilityText(shown.probabilityBelow(scale.lowerBound))),
         {Ink::Danger, 0.10},
         {chart.x.range.low, scale.lowerBound},
         "negative depth"});
    Band mass{.fill = {Ink::Danger, 0.16}, .group = "negative depth"};
    for (const Eigen::Vector2d& point : sampleBell(shown, {chart.x.range.low, scale.lowerBound}))
        if (point.x() <= scale.lowerBound)
            mass.add(point.x(), 0, point.y());
    chart.bands.push_back(mass);
}

Range extentOf(const Gaussian& gaussian, double sigmas = shownSigmas)
{
    return {gaussian.mean - sigmas * gaussian.sigma(), gaussian.mean + sigmas * gaussian.sigma()};
}

/// All the bells of a step share the axes, so that these keep still from stage to stage. But no bell may shrink the
/// others to lines: of one that is far wider only the mean is shown, and those to come give way to those that are
/// there.
void frame(const std::vector<Bell>& bells, const DepthPosterior* posterior, Chart& chart)
{
    constexpr double mostRatio = 6;
    const Gaussian& main = bells[bells.size() > 1 && bells[1].framed ? 1 : 0].gaussian;
    const auto include = [&](bool reached, Range& values, Range& densities) {
        for (const Bell& bell : bells) {
            if (!bell.framed || bell.reached != reached)
                continue;
            const bool isBroad = bell.gaussian.sigma() > mostRatio * main.sigma() && bells[1].reached;
            const Range extent = extentOf(bell.gaussian, isBroad ? 0 : shownSigmas);
            values.include(extent.low);
            values.include(extent.high);
            densities.include(bell.gaussian.density(bell.gaussian.mean));
        }
    };
    Range heights{0, 0};
    chart.x.range = {};
    include(true, chart.x.range, heights);
    Range allValues = chart.x.range;
    Range allHeights = heights;
    include(false, allValues, allHeights);
    // A cut far out in the tail leaves a spike, which may run off the top so that the rest stays visible.
    const Gaussian& first = bells.front().gaussian;
    allHeights.high = std::min(allHeights.high, 3 * std::max(main.density(main.mean), first.density(first.mean)));
    if (allValues.span() <= 3 * chart.x.range.span() && allHeights.high <= 4.5 * heights.high) {
        chart.x.range = allValues;
        heights = allHeights;
    }
    // So may one that has been reached, but never the update itself.
    heights.high = std::min(heights.high, std::max(8 * first.density(first.mean), main.density(main.mean)));
    if (posterior) {
        chart.x.range.include(posterior->moments.mean - 2 * posterior->moments.sigma());
        chart.x.range.include(posterior->moments.mean + 2 * posterior->moments.sigma());
        heights.include(std::ranges::max(posterior->densities));
    }
    chart.y.range = {0, heights.high > 0 ? 1.06 * heights.high : 1};
}

/// A rival's belief at this stage, carried through metres into the coordinate of `like`.
void addRivalBell(const Moment& rival, const LandmarkBelief& like, const DepthScale& scale, double unit, Chart& chart)
{
    const LandmarkBelief* landmark = rival.selected ? rival.belief().find(*rival.selected) : nullptr;
    const bool sharesAnchor = landmark && landmark->anchorStep == rival.run.stepBeside(like.anchorStep);
    if (!landmark || !(landmark->depth.variance > 0) || (like.spatial && !sharesAnchor))
        return;
    const auto carried = [&](double value) {
        const double metres = rival.scale(*landmark).metres(value) * rival.run.toTruth.scale / unit;
        if (sharesAnchor)
            return scale.value(metres);
        return scale.value((landmark->ray.ahead(metres) - like.ray.position).dot(models::unitVector(like.ray.heading)));
    };
    Curve curve{rival.run.label, seriesStroke(rival.run.series)};
    const Gaussian& own = landmark->depth;
    for (int i = -200; i <= 200; ++i) {
        const double value = own.mean + own.sigma() * i / 50;
        const double h = 1e-5 * own.sigma();
        const Eigen::Vector2d point(carried(value),
                                    own.density(value) * 2 * h / std::abs(carried(value + h) - carried(value - h)));
        if (!point.allFinite())
            continue;
        curve.points.push_back(point);
        if (std::abs(i) <= 50) {
            chart.y.range.include(std::min(1.06 * point.y(), 3 * like.depth.density(like.depth.mean)));
            if (std::abs(point.x() - like.depth.mean) < 20 * like.depth.sigma())
                chart.x.range.include(point.x());
        }
    }
    std::ranges::sort(curve.points, {}, [](const Eigen::Vector2d& point) { return point.x(); });
    chart.curves.push_back(std::move(curve));
}

QString whyEmpty(const Moment& moment)
{
    const QString& name = moment.log().name(*moment.selected);
    if (const auto rays = std::ranges::count(moment.belief().waiting, *moment.selected, &api::WaitingRay::landmark))
        return QString("%1 has no depth yet. The filter keeps %2 to it, and waits for more parallax.")
            .arg(name, countOf(static_cast<std::size_t>(rays), "ray"));
    for (std::size_t step = 0; step < moment.log().size(); ++step)
        if (moment.log().sights(step, *moment.selected))
            return step >= moment.step() && !moment.log().frames
                       ? QString("%1 joins the map at the end of step %2.").arg(name, QString::number(step))
                       : QString("The filter holds no estimate of %1 at this step.").arg(name);
    return name + " is never seen, so it has no depth.";
}

} // namespace

Chart depthChart(const Moment& moment)
{
    if (!moment.selected)
        return {.emptyText =
                    "Click a landmark in the map or in the list to see its depth before and after each update."};

    const LandmarkBelief* prior = moment.detail.beforeUpdate().find(*moment.selected);
    const bool isNew = !prior;
    if (isNew)
        prior = moment.belief().find(*moment.selected);
    if (!prior)
        return {.emptyText = whyEmpty(moment)};

    if (!prior->members.empty())
        return mixtureChart(moment, *prior, isNew);

    const QString& name = moment.log().name(prior->id);
    std::vector<Bell> bells = guessBells(moment, prior->id);
    if (bells.empty())
        bells = bellsOf(moment, *prior, isNew);
    else
        prior = moment.belief().find(prior->id);
    if (!(prior->depth.variance > 0) || !std::isfinite(prior->depth.mean + prior->depth.variance))
        return {.emptyText = name + "'s depth has no finite, positive variance here, so there is no Gaussian to draw."};
    std::erase_if(bells, [](const Bell& bell) { return !std::isfinite(bell.gaussian.density(bell.gaussian.mean)); });

    if (bells.empty())
        return {.emptyText = name + "'s depth has no finite Gaussian here."};
    const DepthScale& scale = moment.scale(*prior);
    const DepthPosterior* posterior = bells.back().framed ? posteriorOf(moment) : nullptr;
    Chart chart = emptyDepthChart(moment, *prior);
    if (moment.stage().kind == api::Stage::Iterate && bells.size() > 1)
        bells[1] = {"where it ends", {Ink::Estimate, 1.2}, bells[1].gaussian};
    frame(bells, posterior, chart);
    for (const StageDetail& stage : moment.detail.stages)
        if (const LandmarkBelief* iterate = stage.belief.find(prior->id); iterate && stage.kind == api::Stage::Iterate)
            chart.x.range.include(iterate->depth.mean);
    for (std::size_t i = 0; i < moment.run.rivals.size(); ++i)
        if (moment.rival(i).step() == moment.run.rivals[i].stepBeside(moment.step()))
            addRivalBell(moment.rival(i), *prior, scale, moment.run.toTruth.scale, chart);
    addTruth(moment, *prior, chart);
    chart.x.range = chart.x.range.padded(0.03);
    if (!scale.isMetres())
        chart.top = metresScale(moment.run, scale, chart.x.range);

    for (const Bell& bell : bells)
        if (bell.reached)
            chart.curves.push_back(
                {bell.name, bell.stroke, sampleBell(bell.gaussian, chart.x.range), false, {}, bell.group});
    const LandmarkBelief* updated =
        moment.reached(api::Stage::Update) ? atStage(moment, api::Stage::Update, *prior) : nullptr;
    const LandmarkBelief* guarded =
        moment.reached(api::Stage::Guard) && moment.glide >= 1 ? atStage(moment, api::Stage::Guard, *prior) : nullptr;
    addForbiddenSide(moment, *prior, (guarded ? guarded : (updated ? updated : prior))->depth, chart);

    if (posterior && updated)
        addPosterior(*posterior, chart);
    if (const LandmarkBelief* iterate = moment.belief().find(prior->id);
        iterate && moment.stage().kind == api::Stage::Iterate)
        chart.rules.push_back({"this iterate", {Ink::Estimate, 2.5}, iterate->depth.mean});
    return chart;
}

} // namespace rhoscope::figure
