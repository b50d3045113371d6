#include "answers.h"

#include "depth_text.h"
#include "rhoscope/core/number.h"

namespace rhoscope::figure {

namespace {

QString labelOf(const Answer& answer)
{
    return answer.name + (answer.ate ? " (" + withUnit(*answer.ate, "m", 2) + " off)" : QString());
}

} // namespace

std::vector<ShownAnswer> shownAnswers(const Moment& moment)
{
    constexpr std::array<Stroke, 2> strokes{{{Ink::Translated, 1.8, Dash::DashDot}, {Ink::Truncated, 2.4}}};
    std::vector<ShownAnswer> shown;
    for (const StageDetail& stage : std::span(moment.detail.stages).first(moment.stageIndex + 1))
        if (const auto found = std::ranges::find(moment.run.answers, stage.answer, &Answer::name);
            found != moment.run.answers.end())
            shown.push_back({*found, strokes[shown.size() % strokes.size()], labelOf(*found)});
    return shown;
}

QString estimateLabel(const Moment& moment)
{
    if (!shownAnswers(moment).empty())
        return labelOf(moment.run.answers.front());
    if (!moment.run.rivals.empty())
        return moment.run.label;
    if (moment.log().type().traits().movesTruth || moment.run.truth.bodies.empty())
        return moment.run.knowsScale ? "estimate" : "estimate, in its own unit";
    if (moment.run.truth.sharesFrame)
        return moment.run.knowsScale ? "estimate" : "estimate, scaled to the truth";
    return moment.run.knowsScale ? "estimate, aligned" : "estimate, aligned and scaled";
}

} // namespace rhoscope::figure
