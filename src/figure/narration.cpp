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
            .arg(distanceText((pose.body().position - moment.previousBelief().pose.body().position).norm()),
                 degreesText(std::sqrt(pose.spatial->covariance.diagonal().tail<3>().sum())));
    const bool unseen = moment.log().step(moment.step()).bearings.empty();
    return QString("The odometry moved the vehicle %1%2, and its position is now uncertain by %3 (one sigma).")
        .arg(distanceText(moved), unseen ? " with nothing in sight" : "",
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
    if (moment.log().camera)
        return narrateMatches(moment, shown == all.end() ? nullptr : &*shown);
    if (shown == all.end())
        shown = std::ranges::max_element(all, {}, sigmasOf);
    return QString("%1 was seen %2 to the %3 of its prediction, which is %4 sigma%5.")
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

QString narrateUpdate(const Moment& moment)
{
    if (const std::vector<LandmarkId> negative = newlyNegative(moment); !negative.empty()) {
        const LandmarkBelief& landmark = *moment.belief().find(subjectOf(moment, negative));
        const DepthScale& scale = moment.scale(landmark);
        return QString("%1's %2 fell to %3, which puts it %4 behind its anchor%5.")
            .arg(moment.log().spokenName(landmark.id), scale.name, roundedText(landmark.depth.mean),
                 distanceText(-scale.metres(landmark.depth.mean)),
                 othersToo(moment, negative, landmark.id, "; the same happened to "));
    }

    const LandmarkBelief* after = moment.selected ? moment.belief().find(*moment.selected) : nullptr;
    const LandmarkBelief* before = after ? moment.detail.beforeUpdate().find(after->id) : nullptr;
    if (!before) {
        const double moved =
            (moment.belief().pose.mean.position - moment.detail.beforeUpdate().pose.mean.position).norm();
        return QString("The update used %1, and moved the sensor by %2.")
            .arg(countOf(moment.detail.result.used, "sighting"), distanceText(moved));
    }
    const DepthScale& scale = moment.scale(*after);
    const QString& name = moment.log().spokenName(after->id);
    if (scale.forbids(after->depth.mean))
        return QString("%1's %2 is still negative, which leaves it %3 behind its anchor.")
            .arg(name, scale.name, distanceText(-scale.metres(after->depth.mean)));
    return QString("The update took %1's depth from %2 to %3, with a 95% interval of %4.")
        .arg(name, distanceText(moment.scale(*before).metres(before->depth.mean)),
             distanceText(scale.metres(after->depth.mean)), intervalText(depthInterval(scale, after->depth)));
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
    return QString("The guard (%1) moved %2's %3 from %4 to %5%6, and %7 its sigma from %8 to %9.")
        .arg(moment.stage().label, name, scale.name, roundedText(before->depth.mean), roundedText(after.depth.mean),
             scale.forbids(after.depth.mean) ? ", still negative" : "",
             after.depth.variance >= before->depth.variance ? "widened" : "narrowed",
             roundedText(before->depth.sigma()), roundedText(after.depth.sigma()));
}

QString narrateActedOn(const Moment& moment)
{
    const StageDetail& stage = moment.stage();
    const LandmarkBelief* landmark =
        stage.landmarks.empty() ? nullptr : moment.belief().find(subjectOf(moment, stage.landmarks));
    if (!landmark)
        return {};
    if (stage.kind == api::Stage::Guard)
        return narrateGuard(moment, *landmark);

    const DepthScale& scale = moment.scale(*landmark);
    const QString& name = moment.log().spokenName(landmark->id);
    const QString depth = distanceText(scale.metres(landmark->depth.mean));
    if (stage.kind == api::Stage::Convert)
        return QString("%1, at a range of %2, became linear enough to be converted to a point%3.")
            .arg(name, depth, othersToo(moment, stage.landmarks, landmark->id, ", as did "));
    return QString("%1 was seen for the first time%2, and starts at a guess of %3, with a 95% interval of %4.")
        .arg(name, othersToo(moment, stage.landmarks, landmark->id, ", with "), depth,
             intervalText(depthInterval(scale, landmark->depth)));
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

QString sentenceOf(const Moment& moment)
{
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
    return sentence;
}

bool isAlarming(const Moment& moment)
{
    return tellsOfFailure(moment) || tellsOfVerdict(moment) ||
           (moment.stage().kind == api::Stage::Update && !newlyNegative(moment).empty());
}

} // namespace rhoscope::figure
