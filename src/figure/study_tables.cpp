#include "study_tables.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

namespace rhoscope::figure {

namespace {

QString cellOf(std::optional<double> value, int digits = 3)
{
    return roundedText(value.value_or(api::none), digits);
}

} // namespace

QStringList caseLabels(const StudyPlan& plan)
{
    const QStringList filters = shortLabels(plan.filters);
    QStringList labels;
    for (std::size_t index = 0; index < plan.caseCount(); ++index) {
        QStringList parts;
        if (plan.filters.size() > 1 || plan.variantCount() == 1)
            parts << filters[static_cast<qsizetype>(plan.filterOf(index))];
        if (plan.sweep)
            parts << plan.sweep->key + '=' + plan.sweep->values[static_cast<qsizetype>(plan.variantOf(index))];
        if (plan.danger) {
            const Eigen::Vector2d place = plan.danger->centre(index);
            parts << QString("%1 at (%2, %3)")
                         .arg(plan.danger->beacon, roundedText(place.x(), 4), roundedText(place.y(), 4));
        }
        labels << parts.join("; ");
    }
    return labels;
}

TextTable studyTable(const Study& study)
{
    TextTable table{
        .headings = {{"Filter", "What tells it from the others"},
                     {"Runs", "Done so far"},
                     {"Failures", "Runs with an update whose likelihood was under 1e-100, or with no finite state"},
                     {"Rate\n(%)", "Of failures"},
                     {"95%\ninterval", "Wilson's interval of the rate, in percent"}}};
    std::vector<Cause> causes;
    for (const Cause cause : allCauses) {
        if (std::ranges::any_of(study.tallies, [cause](const Tally& tally) { return tally.count(cause) > 0; })) {
            causes.push_back(cause);
            table.headings.push_back({causeName(cause).replace("e-d", "e\nd"), "Failures with this cause"});
        }
    }
    const bool isScene = study.plan.input.scene != nullptr;
    table.headings.insert(
        table.headings.end(),
        {{study.plan.input.isCamera() ? "Attitude\nNEES" : "Pose\nNEES", "Of the surviving runs; 1 is ideal"},
         {isScene ? "RMSE\n(m)" : "ATE\n(m)", "Of the position, in the surviving runs"},
         {"Map error\n(m)", "The median distance of the final landmarks from the truth"},
         {"Time\n(ms)", "In the filter, for each run"}});

    const bool scaled = std::ranges::any_of(study.tallies, [](const Tally& tally) { return tally.scale.count > 0; });
    if (scaled)
        table.headings.push_back({"Scale", "The mean of the estimate's size over the truth's, where it is determined"});
    const QStringList labels = caseLabels(study.plan);
    for (std::size_t index = 0; index < study.tallies.size(); ++index) {
        const Tally& tally = study.tallies[index];
        const auto [low, high] = tally.failureInterval();
        QStringList cells{labels[static_cast<qsizetype>(index)], QString::number(tally.runs),
                          QString::number(tally.failures.size()), cellOf(100 * tally.failureRate().value_or(api::none)),
                          QString("%1 to %2").arg(100 * low, 0, 'f', 1).arg(100 * high, 0, 'f', 1)};
        for (const Cause cause : causes)
            cells << QString::number(tally.count(cause));
        cells << cellOf(tally.poseNees.value()) << cellOf(isScene ? tally.positionRmse() : tally.ate.value())
              << cellOf(tally.mapError()) << cellOf(Mean{1000 * tally.seconds, tally.runs}.value(), 2);
        if (scaled)
            cells << cellOf(tally.scale.value(), 4);
        table.rows.push_back({cells, index, Ink::Text, study.plan.filters[study.plan.filterOf(index)].toString()});
    }
    return table;
}

TextTable failedRunTable(const Study& study, std::optional<std::size_t> only)
{
    constexpr std::size_t mostOfACase = 2000;
    TextTable table{.headings = {{"Filter", "The case"},
                                 {"Run", "Its number, which with the seed names its noise"},
                                 {"Step", "Of the failure"},
                                 {"Cause", "As far as it can be told"},
                                 {"Beacon", "The one to blame"},
                                 {"Since", "The step at which that beacon went wrong"}},
                    .emptyText = "No run has failed."};
    const QStringList labels = caseLabels(study.plan);
    for (std::size_t index = 0; index < study.tallies.size(); ++index) {
        const std::vector<FailedRun>& failures = study.tallies[index].failures;
        const std::size_t most = only ? failures.size() : std::min(failures.size(), mostOfACase);
        for (std::size_t i = 0; i < most && index == only.value_or(index); ++i)
            table.rows.push_back({{labels[static_cast<qsizetype>(index)], QString::number(failures[i].run),
                                   QString::number(failures[i].step), causeName(failures[i].cause),
                                   failures[i].landmark, failures[i].onset ? QString::number(*failures[i].onset) : "-"},
                                  FailureKey{index, i}.packed(),
                                  Ink::Text,
                                  "click to open this run"});
    }
    return table;
}

QString describePlan(const StudyPlan& plan)
{
    QStringList parts{plan.filters.size() == 1 ? plan.filters.front().toString()
                                               : countOf(plan.filters.size(), "filter")};
    if (plan.sweep)
        parts << countOf(plan.variantCount(), "value") + " of " + plan.sweep->key;
    if (plan.danger)
        parts << countOf(plan.variantCount(), "place") + " of " + plan.danger->beacon;
    if (plan.successes > 0)
        parts << "until " + countOf(plan.successes, "success", "successes") + " or " + countOf(plan.runs, "run");
    else
        parts << countOf(plan.runs, "run") + (plan.caseCount() > 1 ? " each" : "");
    return parts.join(", ") + QString(", seed %1").arg(plan.seed);
}

} // namespace rhoscope::figure
