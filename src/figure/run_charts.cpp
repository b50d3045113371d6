#include "rhoscope/figure/run_charts.h"

#include "depth_text.h"
#include "rhoscope/models/angle.h"

#include <boost/math/distributions/chi_squared.hpp>

#include <map>

namespace rhoscope::figure {
namespace {

Chart stepChart(const Run& run, const QString& quantity)
{
    Chart chart{.x = {"step", {0, static_cast<double>(run.log->size() - 1)}, AxisScale::Whole}, .y = {quantity, {}}};
    if (const Verdict& verdict = run.verdict; isLost(verdict.word))
        chart.rules.push_back(
            {wordName(verdict.word), {Ink::Danger, 1.2, Dash::Dashed}, static_cast<double>(verdict.step.value_or(0))});
    else if (run.failure)
        chart.rules.push_back(
            {"fails the paper's test", {Ink::Danger, 1.2, Dash::Dotted}, static_cast<double>(run.failure->step)});
    return chart;
}

Chart errorChart(const Run& run, int axis, const QString& quantity, double scale)
{
    Chart chart = stepChart(run, quantity);
    Band bounds{"±2σ", {Ink::Estimate, 0.18}};
    Curve errors{"error", {Ink::Estimate, 1.3}};
    Curve revised{"final", {Ink::Truncated, 1.8}};
    const auto add = [&](Curve& curve, std::size_t step, const models::Pose3& pose) {
        if (const auto error = axis < 3 || run.footing.hasAttitudes() ? run.poseError(step, pose) : std::nullopt)
            chart.y.range.include(std::abs(curve.points.emplace_back(step, scale * (*error)[axis]).y()));
    };
    for (std::size_t step = 0; step < run.steps.size() && run.steps[step].pose.isFinite(); ++step) {
        const double bound = 2 * scale * std::sqrt(run.poseVariances(step)[axis]);
        bounds.add(static_cast<double>(step), -bound, bound);
        // A smoother's first steps have no bounds to speak of.
        if (run.revised.empty() || step > run.steps.size() / 4)
            chart.y.range.include(bound);
        add(errors, step, run.steps[step].pose.body());
        if (!run.revised.empty())
            add(revised, step, run.revised[step]);
    }
    chart.y.range = Range{-chart.y.range.high, chart.y.range.high}.padded(0.05);
    if (errors.points.empty())
        bounds.name += ", no truth";
    else
        chart.curves = {errors};
    if (!revised.points.empty())
        chart.curves.push_back(revised);
    chart.bands = {bounds};
    return chart;
}

Chart consistencyChart(const Run& run, const QString& quantity, const Curve& values, const Band& band)
{
    Chart chart = stepChart(run, quantity);
    Range heights{0.01, 10};
    for (const Eigen::Vector2d& point : values.points)
        heights.include(std::max(2 * point.y(), heights.low));
    chart.y = {quantity, heights, AxisScale::Logarithmic};
    chart.bands = {band};
    chart.curves = {values};
    chart.rules.push_back({"ideal", {Ink::Truth, 1, Dash::Dashed}, 1, false});
    return chart;
}

/// A line over a long stretch with no update would pass for data.
void breakAtGaps(Curve& curve, const Run& run)
{
    const double longest = std::max(25.0, static_cast<double>(run.steps.size()) / 50);
    Polyline points;
    for (const Eigen::Vector2d& point : curve.points) {
        if (!points.empty() && point.x() - points.back().x() > longest)
            points.emplace_back(point.x() - 1, api::none);
        points.push_back(point);
    }
    // Where updates are that far apart throughout, no line would be left.
    if (4 * points.size() < 5 * curve.points.size())
        curve.points = points;
}

Chart ownNisChart(const Run& run)
{
    Curve values{"each update", {Ink::Estimate, 1}};
    Band band{"95% of a consistent filter", {Ink::Muted, 0.2}};
    std::map<std::uint32_t, Range> bands;
    for (std::size_t step = 0; step < run.steps.size(); ++step) {
        const api::StepResult& result = run.steps[step].result;
        if (result.degreesOfFreedom == 0)
            continue;
        Range& limits = bands[result.degreesOfFreedom];
        if (limits.isEmpty())
            limits = chiSquareBand(result.degreesOfFreedom);
        values.points.emplace_back(step, result.squaredInnovation / result.degreesOfFreedom);
        band.add(static_cast<double>(step), limits.low, limits.high);
    }
    if (values.points.empty())
        return {.emptyText = "The filter reports no innovations to test. A landmark has to be seen twice for that."};
    Curve outliers{"outlier", {Ink::Danger, 6}, {}, true};
    for (const Eigen::Vector2d& point : values.points)
        if (!run.outliersAt(static_cast<std::size_t>(point.x())).empty())
            outliers.points.push_back(point);
    Chart chart = consistencyChart(run, "NIS per " + run.log->type().traits().measuredNumber, values, band);
    breakAtGaps(chart.curves.front(), run);
    if (!outliers.points.empty() && run.rivals.empty() && run.series == 0)
        chart.curves.push_back(outliers);
    return chart;
}

Chart ownNeesChart(const Run& run)
{
    const std::size_t axes = run.neesAxes().size();
    if (run.summary.stepsWithTruth == 0 || axes == 0) {
        Chart chart = ownNisChart(run);
        if (!chart.curves.empty())
            chart.curves.front().name = "innovations, since NEES needs truth";
        return chart;
    }

    Curve values{run.neesSubject() + QString(" NEES / %1").arg(axes), {Ink::Estimate, 1.3}};
    for (std::size_t step = 0; step < run.nees.size(); ++step)
        if (!std::isnan(run.nees[step]))
            values.points.emplace_back(step, run.nees[step]);
    if (values.points.empty())
        return {.emptyText = "NEES needs more than five steps with truth, and noise on the vehicle's controls."};

    const Range limits = chiSquareBand(static_cast<double>(axes));
    Band band{"95% of a consistent filter", {Ink::Muted, 0.2}};
    band.add(0, limits.low, limits.high);
    band.add(static_cast<double>(run.log->size() - 1), limits.low, limits.high);
    return consistencyChart(run, "NEES", values, band);
}

Chart ownLikelihoodChart(const Run& run)
{
    constexpr double threshold = failureLogLikelihood / std::numbers::ln10;
    constexpr double floor = 1.2 * threshold;

    Chart chart = stepChart(run, "log₁₀ likelihood");
    Curve values{"density of each update's innovations", {Ink::Estimate, 1.3}};
    for (std::size_t step = 0; step < run.steps.size(); ++step) {
        if (const api::StepResult& result = run.steps[step].result; result.degreesOfFreedom > 0) {
            values.points.emplace_back(step, result.logLikelihood / std::numbers::ln10);
            chart.y.range.include(std::max(values.points.back().y(), floor));
        }
    }
    if (values.points.empty())
        return {.emptyText = "The filter reports no likelihood. A landmark has to be seen twice for that."};

    if (chart.y.range.low < threshold / 3) {
        chart.y.range.include(floor);
        chart.y.range.include(0);
        chart.rules.push_back({"failure, below 1e-100", {Ink::Danger, 1.2}, threshold, false});
    }
    chart.y.range = chart.y.range.padded(0.05);
    breakAtGaps(values, run);
    chart.curves = {values};
    return chart;
}

/// The chart of the run, with the last curve of the same chart of each rival.
Chart withRivals(const Run& run, const std::function<Chart(const Run&)>& chartOf)
{
    Chart chart = chartOf(run);
    if (!run.rivals.empty() && !chart.curves.empty())
        chart.curves.front().name = run.label;
    for (const Run& rival : run.rivals) {
        const Chart other = chartOf(rival);
        if (!other.emptyText.isEmpty())
            continue;
        Stroke stroke = seriesStroke(rival.series);
        if (!other.curves.empty())
            chart.curves.push_back({rival.label, stroke, other.curves.back().points});
        else
            chart.curves.push_back({rival.label + ", +2σ", stroke, other.bands.front().upper});
        for (Eigen::Vector2d& point : chart.curves.back().points)
            point.x() = static_cast<double>(rival.mainStepOf(static_cast<std::size_t>(point.x())));
        // A rival that has fled may run off the plot, so that the others stay visible.
        const Range own = chart.y.range;
        const double reach =
            chart.y.scale == AxisScale::Logarithmic || !isLost(rival.verdict.word) ? 1e100 : own.span();
        chart.y.range.include(std::clamp(other.y.range.low, own.low - reach, own.low));
        chart.y.range.include(std::clamp(other.y.range.high, own.high, own.high + reach));
    }
    return chart;
}

} // namespace

Range chiSquareBand(double degreesOfFreedom)
{
    const boost::math::chi_squared distribution(degreesOfFreedom);
    return {quantile(distribution, 0.025) / degreesOfFreedom, quantile(distribution, 0.975) / degreesOfFreedom};
}

std::vector<Chart> errorCharts(const Run& run)
{
    std::vector<Chart> charts;
    const QString unit = run.knowsScale || run.fit ? "m" : lengthUnit(run);
    const QStringList names{titled("x error", unit), titled("y error", unit), titled("z error", unit), {}, {},
                            "heading error (°)"};
    for (const int axis : run.log->type().traits().plottedAxes)
        charts.push_back(withRivals(
            run, [&](const Run& r) { return errorChart(r, axis, names[axis], axis < 3 ? 1 : models::toDegrees(1)); }));
    return charts;
}

Chart neesChart(const Run& run)
{
    return withRivals(run, ownNeesChart);
}

Chart nisChart(const Run& run)
{
    return withRivals(run, ownNisChart);
}

Chart likelihoodChart(const Run& run)
{
    return withRivals(run, ownLikelihoodChart);
}

} // namespace rhoscope::figure
