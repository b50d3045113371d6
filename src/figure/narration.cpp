#include "rhoscope/figure/narration.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/figure/depth_text.h"
#include "rhoscope/models/angle.h"
#include "verdict_text.h"

#include <algorithm>

namespace rhoscope::figure {
namespace {

/// The selected one if it is among them, and otherwise the first.
LandmarkId subjectOf(const Moment& moment, const std::vector<LandmarkId>& ids)
{
    return moment.selected && std::ranges::count(ids, *moment.selected) > 0 ? *moment.selected : ids.front();
}

/// ", as did b3 and b4"
QString othersToo(const Moment& moment, const std::vector<LandmarkId>& ids, std::optional<LandmarkId> subject,
                  const QString& lead)
{
    QStringList names;
    for (const LandmarkId id : ids)
        if (id != subject)
            names << moment.log().name(id);
    if (names.isEmpty())
        return {};
    return lead + (names.size() > 3 ? countOf(static_cast<std::size_t>(names.size()), subject ? "other" : "landmark")
                                    : listOf(names, "and"));
}

std::vector<LandmarkId> newlyNegative(const Moment& moment)
{
    std::vector<LandmarkId> ids;
    for (const Event& event : moment.run.eventsAt(moment.step()))
        if (event.kind == EventKind::NegativeDepth && moment.belief().find(*event.landmark))
            ids.push_back(*event.landmark);
    return ids;
}

bool tellsOfFailure(const Moment& moment)
{
    if (!isFailure(moment.detail.result) || moment.stage().kind == api::Stage::Predict ||
        !moment.run.outliersAt(moment.step()).empty())
        return false;
    return moment.stage().kind == api::Stage::Innovate || moment.stageIndex + 1 == moment.detail.stages.size();
}

bool tellsOfVerdict(const Moment& moment)
{
    return moment.run.verdict.step == moment.step() && moment.stageIndex + 1 == moment.detail.stages.size();
}

QString degreesText(double radians)
{
    return withUnit(models::toDegrees(std::abs(radians)), "°");
}

QString narratePredict(const Moment& moment)
{
    const BodyBelief& pose = moment.belief().pose;
    const double moved = (pose.mean.position - moment.previousBelief().pose.mean.position).norm();
    if (pose.spatial)
        return QString("The camera was carried on by %1, and its attitude is now uncertain by %2 (one sigma).")
            .arg(lengthText(moment.run, (pose.body().position - moment.previousBelief().pose.body().position).norm()),
                 degreesText(std::sqrt(pose.spatial->covariance.diagonal().tail<3>().sum())));
    const bool unseen = moment.log().step(moment.step()).bearings.empty();
    return QString("The odometry moved the vehicle %1%2, and its position is now uncertain by %3 (one sigma).")
        .arg(distanceText(moved), unseen ? " with no sighting" : "",
             distanceText(std::sqrt(pose.covariance.topLeftCorner<2, 2>().trace())));
}

QString narrateMatches(const Moment& moment, const api::Innovation* selected)
{
    using enum api::SightingUse;
    const auto count = [&](api::SightingUse use) {
        return std::ranges::count(moment.detail.innovations, use, &api::Innovation::use);
    };
    if (!selected)
        return QString("Of %1, %2 matched, %3 were rejected and %4 were not found.")
            .arg(countOf(moment.detail.innovations.size(), "landmark"))
            .arg(count(Used))
            .arg(count(Gated) + count(Rejected))
            .arg(count(NotFound));
    const QString name = moment.log().spokenName(selected->landmark);
    if (selected->use == NotFound)
        return name + " was searched for within its 95% ellipse, and not found.";
    return QString("%1 was seen %2 from its prediction, which is %3 sigma%4.")
        .arg(name, withUnit(std::hypot(selected->innovation[0], selected->innovation[1]), "px", 2),
             roundedText(sigmasOf(*selected), 2),
             selected->use == Used
                 ? ""
                 : (selected->use == Gated ? ", so the gate dropped it" : ", and the other matches rejected it"));
}

QString narrateInnovate(const Moment& moment)
{
    const std::vector<api::Innovation>& all = moment.detail.innovations;
    if (all.empty())
        return "The filter compared its sightings with their predictions.";
    auto shown = std::ranges::find(all, moment.selected, [](const auto& i) { return std::optional(i.landmark); });
    const QString lead = moment.selected && shown == all.end()
                             ? moment.log().spokenName(*moment.selected) + " has no sighting to compare here. "
                             : QString();
    if (moment.log().camera)
        return lead + narrateMatches(moment, shown == all.end() ? nullptr : &*shown);
    if (shown == all.end())
        shown = std::ranges::max_element(all, {}, sigmasOf);
    return lead + QString("%1 was seen %2 to the %3 of its prediction, which is %4 sigma%5.")
                      .arg(moment.log().spokenName(shown->landmark), degreesText(shown->innovation[0]),
                           shown->innovation[0] > 0 ? "left" : "right", roundedText(sigmasOf(*shown), 2),
                           shown->use == api::SightingUse::Gated ? ", so the gate dropped it" : "");
}

QString narrateIterate(const Moment& moment)
{
    const auto& stages = moment.detail.stages;
    const auto number =
        std::count_if(stages.begin(), stages.begin() + static_cast<std::ptrdiff_t>(moment.stageIndex) + 1,
                      [](const StageDetail& stage) { return stage.kind == api::Stage::Iterate; });
    const StageDetail& stage = moment.stage();
    const double before = moment.stageIndex > 0 ? stages[moment.stageIndex - 1].cost : api::none;
    const QString share =
        stage.stepFraction < 1 ? "1/" + roundedText(1 / stage.stepFraction) + " of its step" : "a full step";
    return QString("Iteration %1 took %2, and %3 the cost from %4 to %5.")
        .arg(QString::number(number), share, stage.cost > before ? "raised" : "lowered", roundedText(before, 7),
             roundedText(stage.cost, 7));
}

/// What this step's update did to a landmark that was in the map before it, with no full stop.
QString updateOf(const Moment& moment, const LandmarkBelief& before, const LandmarkBelief& after)
{
    const Run& run = moment.run;
    const DepthScale& scale = moment.scale(after);
    const QString& name = moment.log().spokenName(after.id);
    const double from = moment.scale(before).metres(before.depth.mean);
    const double to = scale.metres(after.depth.mean);
    if (!after.members.empty())
        return QString("The update moved each of %1's %2, and the likeliest depth is now about %3")
            .arg(name, countOf(after.members.size(), "member"), lengthText(run, to));
    if (scale.forbids(after.depth.mean))
        return QString(scale.forbids(before.depth.mean)
                           ? "%1's %2 is still negative, at %3, which leaves it %4 behind its anchor"
                           : "%1's %2 fell to %3, which puts it %4 behind its anchor")
            .arg(name, scale.name, roundedText(after.depth.mean), lengthText(run, -to));
    const QString what = depthName(moment, after);
    const QString interval = intervalText(run, depthInterval(scale, after.depth));
    if (std::abs(after.depth.mean - before.depth.mean) < 0.01 * after.depth.sigma() || !digitsBetween(from, to))
        return QString("The update left %1's %2 at %3 (95%: %4)").arg(name, what, lengthText(run, to), interval);
    const int digits = digitsBetween(from, to).value_or(3);
    return QString("The update took %1's %2 from %3 to %4 (95%: %5)")
        .arg(name, isFromSensor(moment, after) ? "range" : "depth", lengthText(run, from, digits),
             lengthText(run, to, digits), interval);
}

/// Of the selected landmark, as far as this step has come. Empty if none is selected.
QString selectedSoFar(const Moment& moment)
{
    if (!moment.selected)
        return {};
    const QString& name = moment.log().spokenName(*moment.selected);
    const LandmarkBelief* before = moment.detail.beforeUpdate().find(*moment.selected);
    const std::optional<std::size_t> update = moment.detail.find(api::Stage::Update);
    const LandmarkBelief* after =
        update && *update <= moment.stageIndex ? moment.detail.stages[*update].belief.find(*moment.selected) : nullptr;
    if (!moment.belief().find(*moment.selected))
        return name + " is not in the map";
    if (!before || !after)
        return name + " is left as it was";
    const std::optional<std::size_t> guard = moment.detail.find(api::Stage::Guard);
    if (guard && *guard < moment.stageIndex && moment.detail.stages[*guard].actedOn(*moment.selected))
        return name + "'s depth went negative, and the guard acted on it";
    return updateOf(moment, *before, *after);
}

QString narrateUpdate(const Moment& moment)
{
    const std::vector<LandmarkId> negative = newlyNegative(moment);
    const std::optional<LandmarkId> subject = moment.selected || negative.empty() ? moment.selected : negative.front();
    const QString others = othersToo(moment, negative, subject,
                                     std::ranges::count(negative, subject) > 0 ? "; the same happened to "
                                                                               : "; a depth went negative for ");
    const LandmarkBelief* after = subject ? moment.belief().find(*subject) : nullptr;
    if (const LandmarkBelief* before = after ? moment.detail.beforeUpdate().find(after->id) : nullptr)
        return updateOf(moment, *before, *after) + others + '.';
    const double moved = (moment.belief().pose.mean.position - moment.detail.beforeUpdate().pose.mean.position).norm();
    return (subject ? selectedSoFar(moment) + ". " : QString()) +
           QString("The update used %1, and moved the sensor by %2%3.")
               .arg(countOf(moment.detail.result.used, "sighting"), lengthText(moment.run, moved), others);
}

QString narrateGuard(const Moment& moment, const LandmarkBelief& after)
{
    const LandmarkBelief* before = moment.previousBelief().find(after.id);
    if (!before)
        before = &after;
    const DepthScale& scale = moment.scale(after);
    const QString& name = moment.log().spokenName(after.id);
    if (moment.detail.result.skipped > 0)
        return QString("%1's %2 would have been %3, so the whole update was undone and %4 thrown away.")
            .arg(name, scale.name, roundedText(before->depth.mean),
                 countOf(moment.detail.result.skipped, moment.log().type().traits().sighting));
    const std::optional<int> digits = digitsBetween(before->depth.sigma(), after.depth.sigma());
    const QString sigma =
        digits ? QString("%1 its sigma from %2 to %3")
                     .arg(after.depth.variance >= before->depth.variance ? "widened" : "narrowed",
                          roundedText(before->depth.sigma(), *digits), roundedText(after.depth.sigma(), *digits))
               : "left its sigma at " + roundedText(after.depth.sigma());
    return QString("The guard (%1) moved %2's %3 from %4 to %5%6, and %7.")
        .arg(moment.stage().label, name, scale.name, roundedText(before->depth.mean), roundedText(after.depth.mean),
             scale.forbids(after.depth.mean) ? ", still negative" : "", sigma);
}

QString narrateActedOn(const Moment& moment)
{
    const StageDetail& stage = moment.stage();
    if (moment.selected && !stage.landmarks.empty() && !stage.actedOn(*moment.selected) &&
        moment.detail.result.skipped == 0) {
        const char* const lead = stage.kind == api::Stage::Guard
                                     ? ". The guard acted on "
                                     : (stage.kind == api::Stage::Add ? ". New here: " : ". Converted to points: ");
        return selectedSoFar(moment) + othersToo(moment, stage.landmarks, {}, lead) + '.';
    }
    const LandmarkBelief* landmark =
        stage.landmarks.empty() ? nullptr : moment.belief().find(subjectOf(moment, stage.landmarks));
    if (!landmark)
        return {};
    if (stage.kind == api::Stage::Guard)
        return narrateGuard(moment, *landmark);

    const DepthScale& scale = moment.scale(*landmark);
    const QString& name = moment.log().spokenName(landmark->id);
    const QString depth = lengthText(moment.run, scale.metres(landmark->depth.mean));
    if (const LandmarkBelief* before = moment.previousBelief().find(landmark->id);
        before && stage.kind == api::Stage::Convert)
        return QString(
                   "%1, %2 from its anchor and %3 from the sensor, became linear enough to be converted to a point%4.")
            .arg(name, lengthText(moment.run, moment.scale(*before).metres(before->depth.mean)),
                 lengthText(moment.run, sensorRange(moment, *landmark)),
                 othersToo(moment, stage.landmarks, landmark->id, ", as did "));
    return QString("%1 was seen for the first time%2, and starts at a guess of %3, with a 95% interval of %4.")
        .arg(name, othersToo(moment, stage.landmarks, landmark->id, ", with "), depth,
             intervalText(moment.run, depthInterval(scale, landmark->depth)));
}

QString narrateStage(const Moment& moment)
{
    switch (moment.stage().kind) {
    case api::Stage::Predict:
        return narratePredict(moment);
    case api::Stage::Innovate:
        return narrateInnovate(moment);
    case api::Stage::Iterate:
        return narrateIterate(moment);
    case api::Stage::Update:
        return narrateUpdate(moment);
    case api::Stage::Guard:
    case api::Stage::Convert:
    case api::Stage::Add:
        return narrateActedOn(moment);
    case api::Stage::Other:
        break;
    }
    return {};
}

/// Of the selected landmark if it is one of this step's outliers, and otherwise of the first. Null if there is none.
const Outlier* outlierOf(const Moment& moment)
{
    const std::span<const Outlier> here = moment.run.outliersAt(moment.step());
    const auto selected =
        std::ranges::find(here, moment.selected, [](const Outlier& o) { return std::optional(o.landmark); });
    return here.empty() ? nullptr : &*(selected == here.end() ? here.begin() : selected);
}

/// Where the landmark to blame for a pull-in is selected at the update that pulled it in. Otherwise empty.
QString narrateOnset(const Moment& moment)
{
    const std::optional<Failure>& failure = moment.run.failure;
    if (!failure || failure->cause != Cause::PullIn || failure->onset != moment.step() || !moment.selected ||
        failure->landmark != moment.selected || !moment.reached(api::Stage::Update))
        return {};
    const LandmarkBelief* landmark = moment.belief().find(*moment.selected);
    const std::optional<double> range = moment.run.trueDepth(*moment.selected, moment.step());
    if (!landmark || !range)
        return {};
    return QString("Here %1 is pulled in: at %2 from its anchor it is only %3 from the sensor, under a third of the "
                   "true %4.")
        .arg(moment.log().spokenName(landmark->id),
             lengthText(moment.run, moment.scale(*landmark).metres(landmark->depth.mean)),
             lengthText(moment.run, sensorRange(moment, *landmark)), lengthText(moment.run, *range));
}

QString sentenceOf(const Moment& moment)
{
    if (QString onset = narrateOnset(moment); !onset.isEmpty())
        return onset;
    if (tellsOfVerdict(moment))
        return moment.run.verdict.message;
    if (const Outlier* outlier = outlierOf(moment); outlier && moment.stage().kind == api::Stage::Innovate)
        return QString("%1 was seen %2 sigma from its prediction: an outlier, which the filter survived.")
            .arg(moment.log().spokenName(outlier->landmark), roundedText(outlier->sigmas, 2));
    if (const StageDetail& stage = moment.stage(); !stage.note.isEmpty()) {
        return stage.note + (stage.landmarks.empty() ? QString() : othersToo(moment, stage.landmarks, {}, " (") + ')');
    }
    if (tellsOfFailure(moment)) {
        if (moment.run.failure->step == moment.step())
            return describeFailure(moment.run);
        if (moment.detail.result.health != api::Health::Sound)
            return "This step fails too, and numerically: the filter's covariance is no longer sound.";
        return "This update fails too: " + narrateInnovate(moment);
    }
    const QString sentence = narrateStage(moment);
    return sentence.isEmpty() ? QString("The map holds %1.").arg(countOf(moment.belief().landmarks.size(), "landmark"))
                              : sentence;
}

} // namespace

QString narrate(const Moment& moment)
{
    QString sentence = sentenceOf(moment);
    if (sentence.startsWith("landmark "))
        sentence[0] = 'L';
    return sentence.replace(". landmark ", ". Landmark ");
}

bool isAlarming(const Moment& moment)
{
    return tellsOfFailure(moment) || tellsOfVerdict(moment) || !narrateOnset(moment).isEmpty() ||
           (moment.stage().kind == api::Stage::Update && !newlyNegative(moment).empty());
}

} // namespace rhoscope::figure
