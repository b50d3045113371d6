#include "rhoscope/ui/session/position.h"

#include <algorithm>

namespace rhoscope::ui {

Position Position::of(const Event& event)
{
    switch (event.kind) {
    case Event::Kind::NegativeDepth:
        return {event.step, Within::Stage, api::Stage::Update};
    case Event::Kind::Conversion:
        return {event.step, Within::Stage, api::Stage::Convert};
    case Event::Kind::Skip:
        return {event.step, Within::Stage, api::Stage::Guard};
    case Event::Kind::Failure:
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

} // namespace rhoscope::ui
