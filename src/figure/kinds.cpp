#include "kinds.h"

#include "depth_chart.h"
#include "depth_history.h"
#include "rhoscope/core/error.h"
#include "run_charts.h"
#include "study_charts.h"
#include "update_tables.h"

namespace rhoscope::figure {

namespace {

std::vector<Plot> asPlots(const std::vector<Chart>& charts)
{
    return {charts.begin(), charts.end()};
}

} // namespace

const std::vector<Kind>& runKinds()
{
    static const std::vector<Kind> kinds{{"map", "Map"},
                                         {"depth", "Depth"},
                                         {"errors", "Errors"},
                                         {"nees", "NEES"},
                                         {"likelihood", "Likelihood"},
                                         {"depth-history", "Depth history"},
                                         {"covariance", "Covariance"},
                                         {"sightings", "Sightings"},
                                         {"iterations", "Iterations"},
                                         {"landmarks", "Landmarks"}};
    return kinds;
}

const std::vector<Kind>& studyKinds()
{
    static const std::vector<Kind> kinds{
        {"failures", "Failures"}, {"survival", "Survival"},     {"map", "Map"},     {"errors", "Mean errors"},
        {"nees", "Pose NEES"},    {"state-nees", "State NEES"}, {"sweep", "Sweep"}, {"table", "Table"}};
    return kinds;
}

void checkKind(const QString& name, const std::vector<Kind>& kinds, const QString& subject)
{
    QStringList names;
    for (const Kind& kind : kinds)
        names << kind.name;
    if (!names.contains(name))
        throw InputError(
            QString("there is no figure %1 of %2; there are %3").arg(quoted(name), subject, listOf(names, "and")));
}

std::vector<Plot> runPlots(const QString& kind, const Moment& moment, const Input& input, const MapLayers& layers)
{
    checkKind(kind, runKinds(), "a run");
    const QString when = QString("Step %1").arg(moment.step());
    if (kind == "map")
        return {MapPlot{when, mapFigure(moment, input, layers), mapBounds(&moment.run, input)}};
    if (kind == "depth")
        return {depthChart(moment)};
    if (kind == "errors")
        return asPlots(errorCharts(moment.run));
    if (kind == "nees")
        return {neesChart(moment.run)};
    if (kind == "likelihood")
        return {likelihoodChart(moment.run)};
    if (kind == "depth-history")
        return asPlots(depthHistoryCharts(moment));
    if (kind == "sightings")
        return {sightingTable(moment)};
    if (kind == "iterations")
        return {iterationTable(moment)};
    if (kind == "landmarks")
        return {landmarkTable(moment)};
    if (const auto& correlation = moment.stage().correlation; correlation && correlation->stateSize > 0)
        return {CorrelationPlot{when, correlation}};
    return {Chart{.emptyText = "This filter keeps no joint covariance."}};
}

std::vector<Plot> studyPlots(const QString& kind, const Study& study, std::optional<std::size_t> only)
{
    checkKind(kind, studyKinds(), "a study");
    if (kind == "failures")
        return {failureChart(study)};
    if (kind == "survival")
        return {survivalChart(study, only)};
    if (kind == "map")
        return {failureMap(study, only)};
    if (kind == "errors")
        return asPlots(meanErrorCharts(study, only));
    if (kind == "nees")
        return {meanNeesChart(study, only)};
    if (kind == "state-nees")
        return {stateNeesChart(study, only)};
    if (kind == "sweep")
        return asPlots(sweepCharts(study));
    return {studyTable(study)};
}

} // namespace rhoscope::figure
