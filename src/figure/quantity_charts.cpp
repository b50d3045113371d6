#include "quantity_charts.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

namespace rhoscope::figure {

QStringList quantityGroups(const Run& run)
{
    QStringList groups;
    for (const Series& series : run.quantities)
        groups.insert(series.name == scaleSeriesName ? 0 : groups.size(), series.name.section(',', 0, 0));
    groups.removeDuplicates();
    return groups;
}

Chart quantityChart(const Run& run, const QString& group)
{
    Chart chart{.x = {"step", {0, static_cast<double>(run.log->size() - 1)}, AxisScale::Whole}, .y = {{}, {}}};
    for (const Series& series : run.quantities) {
        if (series.name.section(',', 0, 0) != group)
            continue;
        chart.y.title = titled(group, series.unit);
        chart.curves.push_back({series.name.section(',', 1).trimmed(), seriesStroke(chart.curves.size()), series.points,
                                series.points.size() == 1, series.name});
        for (const Eigen::Vector2d& point : series.points)
            chart.y.range.include(point.y());
    }
    if (chart.curves.empty())
        return {.emptyText = "This filter reports no quantities of its own, as the smoother does its biases."};

    if (QString(scaleSeriesName).startsWith(group + ',')) {
        chart.rules.push_back({"true", {Ink::Truth, 1, Dash::Dashed}, 1, false});
        if (run.scale)
            chart.rules.push_back({"final, " + roundedText(*run.scale, 4), {Ink::Truncated, 1.8}, *run.scale, false});
        for (const Rule& rule : chart.rules)
            chart.y.range.include(rule.value);
    }
    if (Range& range = chart.y.range; range.low > 0 && range.high > 30 * range.low)
        chart.y = {chart.y.title, {range.low / 1.5, range.high * 1.5}, AxisScale::Logarithmic};
    else
        range = range.padded(0.05);
    return chart;
}

MapPlot sparsityPlot(const Moment& moment)
{
    constexpr double width = 160;
    constexpr double height = 100;
    MapPlot plot{QString("Step %1").arg(moment.step()), {.axes = {AxesKind::Picture}}, {{0, -height}, {width, 0}}};
    MapFigure& figure = plot.content;
    const std::shared_ptr<const Sparsity>& sparsity = moment.stage().sparsity;
    if (!sparsity) {
        figure.legend = {{"The filter holds no matrix A at this stage."}};
        return plot;
    }

    const auto& cells = sparsity->cells;
    const Eigen::Array2d cell(width / static_cast<double>(cells.cols()), -height / static_cast<double>(cells.rows()));
    const std::array<Fill, 3> fills{{{}, {Ink::Estimate, 0.6}, {Ink::Danger, 1}}};
    for (Eigen::Index row = 0; row < cells.rows(); ++row) {
        for (Eigen::Index first = 0, end = 0; first < cells.cols(); first = end) {
            while (end < cells.cols() && cells(row, end) == cells(row, first))
                ++end;
            const Box box{cell * Eigen::Array2d(first, row + 1), cell * Eigen::Array2d(end, row)};
            const bool isGuess = cells(row, first) == Sparsity::Guess;
            if (cells(row, first) != Sparsity::Empty)
                figure.shapes.push_back({box.corners(), true,
                                         isGuess ? std::optional(Stroke{Ink::Danger, 1}) : std::nullopt,
                                         fills[cells(row, first)], isGuess ? "guess" : "not zero"});
        }
    }
    figure.shapes.push_back({plot.bounds.corners(), true, Stroke{Ink::Muted, 1}});
    figure.axes = {AxesKind::Picture,
                   "column of A",
                   "row",
                   {static_cast<double>(sparsity->columns) / width, -static_cast<double>(sparsity->rows) / height}};
    figure.legend = {
        {countOf(sparsity->rows, "row") + " by " + countOf(sparsity->columns, "column"), {}, fills[Sparsity::Filled]},
        {countOf(sparsity->guesses, "row") + " of range guesses", {}, fills[Sparsity::Guess]}};
    return plot;
}

} // namespace rhoscope::figure
