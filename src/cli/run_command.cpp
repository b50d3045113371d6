#include "json.h"
#include "rhoscope/cli/commands.h"
#include "rhoscope/cli/options.h"
#include "rhoscope/core/number.h"
#include "rhoscope/figure/narration.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/run/metrics.h"
#include "rhoscope/run/recorder.h"
#include "rhoscope/text/file.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace rhoscope::cli {
namespace {

QJsonArray jsonVector(const Eigen::VectorXd& vector)
{
    QJsonArray array;
    for (const double value : vector)
        array << jsonNumber(value);
    return array;
}

QJsonValue failureJson(const Run& run)
{
    if (!run.failure)
        return {};
    const Failure& failure = *run.failure;
    return QJsonObject{{"step", jsonCount(failure.step)},
                       {"cause", causeName(failure.cause)},
                       {"landmark", failure.landmark ? QJsonValue(run.log->name(*failure.landmark)) : QJsonValue()},
                       {"onset", jsonCount(failure.onset)},
                       {"message", figure::describeFailure(run)}};
}

QJsonObject runJson(const Run& run)
{
    const PoseBelief& pose = run.steps.back().pose;
    QJsonArray covariance;
    for (int row = 0; row < 3; ++row)
        covariance.append(jsonVector(pose.covariance.row(row)));
    QJsonObject landmarks;
    for (const LandmarkBelief& landmark : run.last.landmarks)
        landmarks[run.log->name(landmark.id)] = jsonVector(landmark.position);

    const RunSummary summary = summarise(run);
    const SightingCounts& counts = summary.sightings;
    return {{"filter", run.filter.toString()},
            {"steps", jsonCount(run.steps.size())},
            {"failure", failureJson(run)},
            {"pose", jsonVector(pose.mean.vector())},
            {"pose_covariance", covariance},
            {"state_size", jsonCount(run.last.stateSize)},
            {"landmarks", landmarks},
            {"ate", jsonNumber(run.ate)},
            {"pose_nees", jsonNumber(summary.poseNees)},
            {"position_rmse", jsonNumber(summary.positionRmse)},
            {"map_error", jsonNumber(summary.mapError)},
            {"sightings", QJsonObject{{"used", jsonCount(counts.used)},
                                      {"added", jsonCount(counts.added)},
                                      {"gated", jsonCount(counts.gated)},
                                      {"skipped", jsonCount(counts.skipped)},
                                      {"ignored", jsonCount(counts.ignored)}}},
            {"longest_skip", jsonCount(counts.longestSkip)}};
}

QString runTable(const Run& run)
{
    QString table;
    const auto row = [&](const QString& name, const QString& value) { table += name.leftJustified(15) + value + '\n'; };
    const auto optionalRow = [&](const QString& name, std::optional<double> value, const QString& unit) {
        if (value)
            row(name, withUnit(*value, unit));
    };

    const RunSummary summary = summarise(run);
    const SightingCounts& counts = summary.sightings;
    const Pose2& pose = run.steps.back().pose.mean;
    row("filter", run.filter.toString());
    row("steps",
        QString::number(run.steps.size()) +
            (run.reachedEnd() ? QString() : QString(" of %1; the filter could not go on").arg(run.log->size())));
    row("failure", run.failure ? causeName(run.failure->cause) + ". " + figure::describeFailure(run) : "none");
    row("pose", QString("x %1 m, y %2 m, heading %3°")
                    .arg(pose.position.x(), 0, 'f', 3)
                    .arg(pose.position.y(), 0, 'f', 3)
                    .arg(models::toDegrees(pose.heading), 0, 'f', 2));
    row("landmarks", QString("%1, in a state of %2").arg(run.last.landmarks.size()).arg(run.last.stateSize));
    row("sightings", QString("%1 used, %2 first, %3 gated, %4 skipped, %5 ignored")
                         .arg(counts.used)
                         .arg(counts.added)
                         .arg(counts.gated)
                         .arg(counts.skipped)
                         .arg(counts.ignored));
    if (counts.longestSkip > 0)
        row("longest skip", countOf(counts.longestSkip, "update"));
    optionalRow("ate", run.ate, "m");
    optionalRow("position rmse", summary.positionRmse, "m");
    optionalRow("pose nees", summary.poseNees, "");
    optionalRow("map error", summary.mapError, "m");
    return table;
}

std::vector<TimedPose> trajectoryOf(const Run& run)
{
    std::vector<TimedPose> poses;
    for (std::size_t step = 0; step < run.steps.size() && run.steps[step].pose.isFinite(); ++step)
        poses.push_back({run.log->time(step), run.revised.empty() ? run.steps[step].pose.mean : run.revised[step]});
    return poses;
}

} // namespace

void execute(const RunRequest& request)
{
    const QString trajectory = QString::fromStdString(request.trajectory.value_or(""));
    refuseOverwritingInput(trajectory, request.input);
    if (request.trajectory)
        checkWritable(trajectory);

    const Setup setup = openDocument(request.input).setup;
    const FilterFactory factory(PluginHost::discover(request.input.plugins), setup.filter);
    const Run run = recordRun(std::make_shared<const Log>(setup.input.makeLog(setup.seed)), factory, Keep::Results);

    if (request.trajectory)
        writeFile(trajectory, toTum(trajectoryOf(run)));
    printResult(request.json ? QString(QJsonDocument(runJson(run)).toJson()) : runTable(run));
}

} // namespace rhoscope::cli
