#include "commands.h"
#include "json.h"
#include "options.h"
#include "rhoscope/figure/study_tables.h"
#include "rhoscope/text/file.h"
#include "studies.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace rhoscope::cli {

namespace {

QJsonObject verdictsJson(const Tally& tally, Word FlaggedRun::*which)
{
    QJsonObject counts;
    for (const Word word : allWords)
        counts[wordName(word)] = jsonCount(tally.count(word, which));
    return counts;
}

QJsonArray flaggedJson(const Tally& tally)
{
    QJsonArray runs;
    for (const FlaggedRun& flag : tally.flagged)
        runs << QJsonObject{{"run", jsonCount(flag.run)},
                            {"verdict", wordName(flag.word)},
                            {"blind_verdict", wordName(flag.blindWord)},
                            {"step", jsonCount(flag.step)},
                            {"reason", flag.reason}};
    return runs;
}

QJsonObject caseJson(const Study& study, std::size_t index, bool timed)
{
    const StudyPlan& plan = study.plan;
    const Tally& tally = study.tallies[index];
    QJsonObject causes;
    for (const Cause cause : allCauses)
        causes[causeName(cause)] = jsonCount(tally.count(cause));
    QJsonArray failed;
    for (const FailedRun& failure : tally.failures)
        failed << QJsonObject{{"run", jsonCount(failure.run)},
                              {"step", jsonCount(failure.step)},
                              {"cause", causeName(failure.cause)},
                              {"landmark", failure.landmark.isEmpty() ? QJsonValue() : failure.landmark},
                              {"onset", jsonCount(failure.onset)}};
    const auto [low, high] = tally.failureInterval();
    QJsonObject json{{"filter", plan.filters[plan.filterOf(index)].toString()},
                     {"runs", jsonCount(tally.runs)},
                     {"failures", jsonCount(tally.failures.size())},
                     {"failure_rate", jsonNumber(tally.failureRate())},
                     {"failure_interval", QJsonArray{low, high}},
                     {"verdicts", verdictsJson(tally, &FlaggedRun::word)},
                     {"blind_verdicts", verdictsJson(tally, &FlaggedRun::blindWord)},
                     {"flagged_runs", flaggedJson(tally)},
                     {"causes", causes},
                     {"failed_runs", failed},
                     {"pose_nees", jsonNumber(tally.poseNees.value())},
                     {"position_rmse", jsonNumber(tally.positionRmse())},
                     {"ate", jsonNumber(tally.ate.value())},
                     {"map_error", jsonNumber(tally.mapError())}};
    if (plan.input.isCamera())
        json["scale"] = jsonNumber(tally.scale.value());
    if (plan.sweep)
        json["sweep"] = QJsonObject{{"key", plan.sweep->key},
                                    {"value", plan.sweep->values[static_cast<qsizetype>(plan.variantOf(index))]}};
    if (plan.danger)
        json["place"] = QJsonArray{plan.danger->centre(index).x(), plan.danger->centre(index).y()};
    if (timed)
        json["seconds_per_run"] = jsonNumber(Mean{tally.seconds, tally.runs}.value());
    return json;
}

} // namespace

void execute(const StudyRequest& request)
{
    const QString output = QString::fromStdString(request.output.value_or(""));
    refuseOverwritingInput(output, request.input);
    if (request.output)
        checkWritable(output);
    const Study study = runWithProgress(planOf(request.input, request.study),
                                        PluginHost::discover(request.input.plugins), request.study.jobs);

    if (request.json) {
        QJsonArray results;
        for (std::size_t index = 0; index < study.tallies.size(); ++index)
            results << caseJson(study, index, request.timed);
        printResult(QJsonDocument(QJsonObject{{"seed", jsonCount(study.plan.seed)}, {"results", results}}).toJson());
    } else {
        const auto format = static_cast<figure::TableFormat>(
            QStringList{"plain", "csv", "markdown", "latex"}.indexOf(QString::fromStdString(request.table)));
        printResult(figure::toText(figure::studyTable(study), format));
    }
    if (request.output)
        writeFile(output, study.toBytes(output));
}

} // namespace rhoscope::cli
