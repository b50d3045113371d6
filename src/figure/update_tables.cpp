#include "rhoscope/figure/update_tables.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/figure/depth_text.h"
#include "rhoscope/models/angle.h"

#include <algorithm>

namespace rhoscope::figure {
namespace {

QString inDegrees(double radians)
{
    return std::isfinite(radians) ? QString::number(models::toDegrees(radians), 'f', 2) : "-";
}

TextTable::Row innovationRow(const Moment& moment, const api::Innovation& innovation)
{
    const double variance = innovation.covariance[0];
    const double sigmas = std::abs(innovation.innovation[0]) / std::sqrt(variance);
    const bool gated = innovation.use == api::SightingUse::Gated;
    return {{moment.log().name(innovation.landmark) + (gated ? " (gated)" : ""), inDegrees(innovation.predicted[0]),
             inDegrees(innovation.measured[0]), inDegrees(innovation.innovation[0]),
             roundedText(models::toDegrees(models::toDegrees(variance))), inDegrees(innovation.parallax),
             roundedText(innovation.linearity, 2)},
            innovation.landmark,
            gated ? Ink::Muted : (sigmas > 3 ? Ink::Danger : Ink::Text),
            roundedText(sigmas, 2) + " sigma from its prediction"};
}

} // namespace

TextTable sightingTable(const Moment& moment)
{
    TextTable table{
        .headings = {{"Name", "The landmark that was sighted"},
                     {"Predicted\n(°)", "The bearing that the filter expected, anticlockwise from the heading"},
                     {"Measured\n(°)", "The bearing that the sensor gave"},
                     {"Innovation\n(°)", "Measured less predicted; red beyond three sigma"},
                     {"Variance\n(°²)", "Of the innovation"},
                     {"Parallax\n(°)", "Between the landmark's first ray and this one, as estimated"},
                     {"Linearity\nindex",
                      "4 σ max(|cos parallax|, 0.25) / distance, with σ that of the depth, before the update"}},
        .emptyText = "Nothing is sighted in this step."};

    const std::vector<api::Innovation>& innovations = moment.detail.innovations;
    for (const api::Innovation& innovation : innovations)
        table.rows.push_back(innovationRow(moment, innovation));
    for (const api::Bearing& bearing : moment.log().step(moment.step()).bearings) {
        if (std::ranges::count(innovations, bearing.landmark, &api::Innovation::landmark) > 0)
            continue;
        const bool isNew = !moment.detail.before.find(bearing.landmark);
        table.rows.push_back(
            {{moment.log().name(bearing.landmark), isNew ? "new" : "-", inDegrees(bearing.angle), "-", "-", "-", "-"},
             bearing.landmark,
             Ink::Muted,
             isNew ? "A first sighting, which begins the landmark" : "The filter reports no prediction"});
    }
    return table;
}

TextTable iterationTable(const Moment& moment)
{
    TextTable table{
        .headings = {{"Iteration", "Of Gauss-Newton"},
                     {"Cost", "The squared Mahalanobis lengths of the residuals and of the move from the prior"},
                     {"Step length", "The norm of the change of the state vector"},
                     {"Share of step", "What backtracking kept of the full step"}},
        .emptyText = "This update does not iterate."};
    if (!moment.detail.find(api::Stage::Iterate))
        return table;
    int number = 0;
    for (std::size_t index = 0; index < moment.detail.stages.size(); ++index) {
        const StageDetail& stage = moment.detail.stages[index];
        if (stage.kind == api::Stage::Innovate || stage.kind == api::Stage::Iterate)
            table.rows.push_back(
                {{stage.kind == api::Stage::Iterate ? QString::number(++number) : "start", roundedText(stage.cost, 8),
                  roundedText(stage.stepLength), roundedText(stage.stepFraction)},
                 index});
    }
    return table;
}

TextTable landmarkTable(const Moment& moment)
{
    TextTable table{
        .headings = {{"Name", "Grey until it joins the map, and red while its depth is negative"},
                     {"Depth",
                      "The estimated distance from where it was first seen or, once it is linear, from the sensor"}},
        .emptyText = "There are no landmarks."};
    for (LandmarkId id = 0; id < moment.log().landmarkNames.size(); ++id)
        table.rows.push_back({{moment.log().name(id), "-"}, id, Ink::Muted, "Not in the map at this step"});
    for (const LandmarkBelief& landmark : moment.belief().landmarks) {
        const DepthScale& scale = moment.scale(landmark);
        TextTable::Row& row = table.rows[landmark.id];
        row.cells[1] = distanceText(scale.metres(landmark.depth.mean));
        row.ink = scale.forbids(landmark.depth.mean) ? Ink::Danger : Ink::Text;
        row.remark = landmark.anchored ? "Kept as " + scale.name : "Kept as x, y";
    }
    return table;
}

QString updateSummary(const Moment& moment)
{
    const api::StepResult& result = moment.detail.result;
    QStringList parts;
    if (result.degreesOfFreedom == 0)
        parts << (result.gated > 0 ? "No update: the gate dropped every sighting" : "No update in this step");
    else
        parts << "Likelihood " + likelihoodText(result.logLikelihood) + (isFailure(result) ? " (a failure)" : "")
              << QString("χ² %1 for %2")
                     .arg(roundedText(result.squaredInnovation), countOf(result.degreesOfFreedom, "bearing"));
    parts << countOf(moment.belief().stateSize, "state");
    for (const NamedQuantity& quantity : moment.stage().quantities)
        parts << quantity.name + ' ' + withUnit(quantity.value, quantity.unit);
    return parts.join("  ·  ");
}

QString stageName(const StageDetail& stage)
{
    const QStringList names{"Predict", "Innovate", "Iterate", "Update", "Guard", "Convert", "Add"};
    return names.value(static_cast<qsizetype>(stage.kind), stage.label);
}

QString likelihoodText(double logLikelihood)
{
    const double power = logLikelihood / std::numbers::ln10;
    if (!std::isfinite(power) || std::abs(power) < 300)
        return roundedText(std::exp(logLikelihood));
    return roundedText(std::pow(10, power - std::floor(power)), 2) + 'e' + QString::number(std::floor(power), 'f', 0);
}

} // namespace rhoscope::figure
