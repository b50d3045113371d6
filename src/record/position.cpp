#include "rhoscope/record/position.h"

#include "rhoscope/core/error.h"

#include <algorithm>

namespace rhoscope {

namespace {

/// In the order of api::Stage.
QStringList stageNames()
{
    return {"predict", "innovate", "iterate", "update", "guard", "convert", "add", "other"};
}

} // namespace

QString Position::stageName() const
{
    if (within == Within::Stage)
        return stageNames().value(static_cast<qsizetype>(stage), "other");
    return within == Within::Start ? "start" : "end";
}

Position Position::named(std::size_t step, const QString& stageName, std::size_t occurrence)
{
    if (stageName == "start" || stageName == "end")
        return {step, stageName == "start" ? Within::Start : Within::End};
    const qsizetype stage = stageNames().indexOf(stageName);
    if (stage < 0)
        throw InputError(
            QString("the stage is %1, but must be start, end, %2").arg(quoted(stageName), listOf(stageNames())));
    return {step, Within::Stage, static_cast<api::Stage>(stage), occurrence};
}

Position Position::of(const Event& event)
{
    switch (event.kind) {
    case EventKind::NegativeDepth:
        return {event.step, Within::Stage, api::Stage::Update};
    case EventKind::Conversion:
        return {event.step, Within::Stage, api::Stage::Convert};
    case EventKind::Skip:
        return {event.step, Within::Stage, api::Stage::Guard};
    case EventKind::Outlier:
        return {event.step, Within::Stage, api::Stage::Innovate};
    case EventKind::Failure:
    case EventKind::Closure:
        break;
    }
    return {event.step};
}

Position Position::of(const StepDetail& detail, std::size_t stageIndex)
{
    const api::Stage kind = detail.stages[stageIndex].kind;
    const auto earlier = std::ranges::count(std::span(detail.stages).first(stageIndex), kind, &StageDetail::kind);
    return {detail.step, Within::Stage, kind, static_cast<std::size_t>(earlier)};
}

std::size_t Position::stageIndexIn(const StepDetail& detail) const
{
    if (within == Within::Start)
        return 0;
    std::size_t seen = 0;
    for (std::size_t index = 0; within == Within::Stage && index < detail.stages.size(); ++index)
        if (detail.stages[index].kind == stage && seen++ == occurrence)
            return index;
    return detail.stages.size() - 1;
}

} // namespace rhoscope
