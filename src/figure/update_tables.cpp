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

QString pixelText(const std::array<double, 2>& pixel, int decimals = 0)
{
    return std::isfinite(pixel[0]) ? QString("%1, %2").arg(pixel[0], 0, 'f', decimals).arg(pixel[1], 0, 'f', decimals)
                                   : "-";
}

TextTable pixelTable(const Moment& moment)
{
    TextTable table{
        .headings = {{"Name", "The landmark that was sighted or searched for"},
                     {"Measured\n(px)", "Right and down in the image"},
                     {"Innovation\n(px)", "Measured less predicted"},
                     {"Sigmas", "The Mahalanobis length of the innovation; red for a match that was not used"},
                     {"Parallax\n(°)", "Between the landmark's first ray and this one, as estimated"},
                     {"Linearity\nindex", "4 σ max(|cos parallax|, 0.25) / distance, before the update"}},
        .emptyText = "Nothing is sighted in this step."};
    const QStringList fates{"Used", "Dropped by the gate", "Rejected by the other matches", "Not found"};
    const std::vector<api::Innovation>& innovations = moment.detail.innovations;
    for (const api::Innovation& innovation : innovations) {
        const bool found = innovation.use != api::SightingUse::NotFound;
        table.rows.push_back(
            {{moment.log().name(innovation.landmark), found ? pixelText(innovation.measured) : "not found",
              pixelText(innovation.innovation, 1), roundedText(sigmasOf(innovation), 2), inDegrees(innovation.parallax),
              roundedText(innovation.linearity, 2)},
             innovation.landmark,
             innovation.use == api::SightingUse::Used ? Ink::Text : (found ? Ink::Danger : Ink::Muted),
             fates.value(static_cast<qsizetype>(innovation.use))});
    }
    std::ranges::sort(table.rows, {}, &TextTable::Row::key);
    for (const api::Pixel& pixel : moment.log().step(moment.step()).pixels) {
        const bool isNew =
            !moment.detail.before.find(pixel.landmark) && moment.detail.stages.back().belief.find(pixel.landmark);
        if (isNew || innovations.empty())
            table.rows.push_back(
                {{moment.log().name(pixel.landmark), pixelText(pixel.position), isNew ? "new" : "-", "-", "-", "-"},
                 pixel.landmark,
                 Ink::Muted,
                 isNew ? "A first sighting, which begins the landmark"
                       : "The filter reports no prediction in this step"});
    }
    table.dropEmptyColumns();
    return table;
}

} // namespace

TextTable sightingTable(const Moment& moment)
{
    if (moment.log().camera)
        return pixelTable(moment);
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
        if (std::ranges::count(moment.detail.stages.back().belief.waiting, bearing.landmark,
                               &api::WaitingRay::landmark) > 0) {
            table.rows.push_back(
                {{moment.log().name(bearing.landmark), "waits", inDegrees(bearing.angle), "-", "-", "-", "-"},
                 bearing.landmark,
                 Ink::Muted,
                 "It is put aside until the landmark joins the map"});
            continue;
        }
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
        const bool starts =
            index + 1 < moment.detail.stages.size() && moment.detail.stages[index + 1].kind == api::Stage::Iterate;
        if (starts || stage.kind == api::Stage::Iterate)
            table.rows.push_back(
                {{stage.kind == api::Stage::Iterate ? QString::number(++number) : "start", roundedText(stage.cost, 8),
                  roundedText(stage.stepLength), roundedText(stage.stepFraction)},
                 index});
    }
    return table;
}

TextTable landmarkTable(const Moment& moment, bool withPlaces)
{
    const QString unit = "\n(" + lengthUnit(moment.run) + ')';
    TextTable table{
        .headings = {{"Name", "Grey until it joins the map, and red while its depth is negative"},
                     {"Depth" + unit, "From its anchor, where it was first seen. A well-known point has none"},
                     {"Range" + unit, "From where the sensor is now"}},
        .emptyText = "There are no landmarks."};
    const int axes = withPlaces ? static_cast<int>(moment.log().type().traits().dimensions) : 0;
    for (int axis = 0; axis < axes; ++axis)
        table.headings.push_back({QChar("xyz"[axis]) + unit, "In the filter's own frame"});
    for (LandmarkId id = 0; id < moment.log().landmarkNames.size(); ++id)
        table.rows.push_back({QStringList{moment.log().name(id)} + QStringList(2 + axes, "-"), id, Ink::Muted,
                              "Not in the map at this step"});
    const int digits = withPlaces ? 5 : 3;
    for (const LandmarkBelief& landmark : moment.belief().landmarks) {
        const DepthScale& scale = moment.scale(landmark);
        TextTable::Row& row = table.rows[landmark.id];
        if (!isFromSensor(moment, landmark))
            row.cells[1] = roundedText(scale.metres(landmark.depth.mean), digits);
        row.cells[2] = roundedText(sensorRange(moment, landmark), digits);
        for (int axis = 0; axis < axes; ++axis)
            row.cells[3 + axis] =
                std::isfinite(landmark.point()[axis]) ? QString::number(landmark.point()[axis], 'f', 3) : "-";
        row.ink = scale.forbids(landmark.depth.mean) ? Ink::Danger : Ink::Text;
        row.remark = "Kept as " + (!landmark.members.empty() ? "a sum of " + countOf(landmark.members.size(), "member")
                                   : landmark.anchored       ? scale.name
                                                             : QString("a point"));
    }
    // Most tracks of a camera never join the map.
    if (moment.log().camera && moment.log().truth.points.empty())
        std::erase_if(table.rows, [](const TextTable::Row& row) { return row.ink == Ink::Muted; });
    return table;
}

QString updateSummary(const Moment& moment)
{
    const api::StepResult& result = moment.detail.result;
    QStringList parts;
    // A density of many numbers is huge, and tells only when it nears the paper's bound.
    if (result.degreesOfFreedom > 0 && !(result.logLikelihood > 15))
        parts << "Likelihood " + likelihoodText(result.logLikelihood) +
                     (isFailure(result) ? " (under the paper's bound)" : "");
    if (result.degreesOfFreedom > 0)
        parts << QString("χ² %1 for %2")
                     .arg(roundedText(result.squaredInnovation),
                          countOf(result.degreesOfFreedom, moment.log().type().traits().measuredNumber));
    else if (result.used == 0)
        parts << (result.gated > 0 ? "No update: the gate dropped every sighting" : "No update in this step");
    if (result.ignored > 0 && !moment.log().camera)
        parts << countOf(result.ignored, "sighting") + " put aside";
    if (std::isfinite(moment.stage().cost))
        parts << "Cost " + roundedText(moment.stage().cost, 6);
    parts << countOf(moment.belief().stateSize, "state");
    // Many would crowd out the table, and are plotted anyway.
    for (const NamedQuantity& quantity : moment.stage().quantities)
        if (moment.stage().quantities.size() < 4)
            parts << quantity.name + ' ' + withUnit(quantity.value, quantity.unit);
    if (!moment.belief().undetermined.isEmpty() && moment.run.hasRows)
        parts << moment.belief().undetermined.section(':', 0, 0);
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
