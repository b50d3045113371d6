#include "rhoscope/figure/run_charts.h"

#include "rhoscope/models/angle.h"
#include "rhoscope/run/alignment.h"
#include "rhoscope/run/metrics.h"

#include <boost/math/distributions/chi_squared.hpp>

#include <map>

namespace rhoscope::figure {
namespace {

Chart stepChart(const Run& run, const QString& quantity)
{
    Chart chart{.x = {"step", {0, static_cast<double>(run.log->size() - 1)}, Axis::Scale::Whole}, .y = {quantity, {}}};
    if (run.failure)
        chart.rules.push_back({{}, {Ink::Danger, 1.2, Dash::Dashed}, static_cast<double>(run.failure->step)});
    return chart;
}

Chart errorChart(const Run& run, int axis, const QString& quantity, double scale)
{
    Chart chart = stepChart(run, quantity);
    Band bounds{"±2σ", {Ink::Estimate, 0.18}};
    Curve errors{run.truth.sharesFrame ? "error" : "error, aligned", {Ink::Estimate, 1.3}};
    Curve revised{"final", {Ink::Truncated, 1.8}};
    const auto add = [&](Curve& curve, std::size_t step, const models::Pose3& pose) {
        if (const auto error = axis < 3 || run.truth.hasHeadings ? poseError(run, step, pose) : std::nullopt)
            chart.y.range.include(std::abs(curve.points.emplace_back(step, scale * (*error)[axis]).y()));
    };
    for (std::size_t step = 0; step < run.steps.size() && run.steps[step].pose.isFinite(); ++step) {
        const double bound = 2 * scale * std::sqrt(poseVariances(run, step)[axis]);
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
    chart.y = {quantity, heights, Axis::Scale::Logarithmic};
    chart.bands = {band};
    chart.curves = {values};
    chart.rules.push_back({"ideal", {Ink::Truth, 1, Dash::Dashed}, 1, false});
    return chart;
}

Chart innovationChart(const Run& run)
{
    Curve values{"innovations (pose NEES needs truth in the filter's frame)", {Ink::Estimate, 1}};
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
    return consistencyChart(run, run.log->camera ? "NIS per coordinate" : "NIS per bearing", values, band);
}

Chart ownNeesChart(const Run& run)
{
    if (!run.truth.sharesFrame)
        return innovationChart(run);

    Curve values{run.log->camera ? "attitude NEES / 3" : "pose NEES / 3", {Ink::Estimate, 1.3}};
    for (std::size_t step = firstJudgedStep; step < run.steps.size(); ++step)
        if (const std::optional<double> nees = poseNees(run, step))
            values.points.emplace_back(step, *nees);
    if (values.points.empty())
        return {.emptyText = "NEES needs more than five steps, and noise on the vehicle's controls."};

    const Range limits = chiSquareBand(3);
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
            chart.curves.push_back({rival.label, stroke, other.bands.front().upper});
        // A rival that has fled may run off the plot, so that the others stay visible.
        const Range own = chart.y.range;
        const double reach = chart.y.scale == Axis::Scale::Logarithmic || !rival.failure ? 1e100 : own.span();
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
    const QStringList names{"x (m)", "y (m)", "z (m)", {}, {}, "heading (°)"};
    for (int axis = 0; axis < names.size(); ++axis)
        if (axis < 2 || axis == 5 || (axis == 2 && run.log->camera))
            charts.push_back(withRivals(run, [&](const Run& r) {
                return errorChart(r, axis, names[axis], axis < 3 ? 1 : models::toDegrees(1));
            }));
    return charts;
}

Chart neesChart(const Run& run)
{
    return withRivals(run, ownNeesChart);
}

Chart likelihoodChart(const Run& run)
{
    return withRivals(run, ownLikelihoodChart);
}

} // namespace rhoscope::figure
