#include "rhoscope/figure/axis.h"

#include "rhoscope/core/number.h"

#include <algorithm>
#include <cmath>

namespace rhoscope::figure {
namespace {

std::vector<Tick> logarithmicTicks(const Range& range, int most)
{
    const double decades = std::log10(range.high) - std::log10(range.low);
    const auto every = static_cast<int>(std::max(1.0, std::ceil(decades / std::max(1, most - 1))));
    const std::vector<double> multiples = 2 * decades < most ? std::vector<double>{1, 2, 5} : std::vector<double>{1};
    std::vector<Tick> ticks;
    for (auto power = static_cast<int>(std::floor(std::log10(range.low))); power <= std::log10(range.high); ++power)
        for (const double multiple : multiples)
            if (const double value = multiple * std::pow(10, power); power % every == 0 && range.contains(value))
                ticks.push_back({value, roundedText(value)});
    return ticks;
}

} // namespace

void Range::include(double value)
{
    if (std::abs(value) < 1e100) {
        low = std::min(low, value);
        high = std::max(high, value);
    }
}

Range Range::padded(double share) const
{
    if (isEmpty())
        return {0, 1};
    const double size = std::max(std::abs(low), std::abs(high));
    if (span() <= 1e-12 * size || span() < 1e-100) {
        const double margin = size < 1e-90 ? 1 : size / 10;
        return {low - margin, high + margin};
    }
    return {low - share * span(), high + share * span()};
}

double Axis::fraction(double value) const
{
    if (scale != AxisScale::Logarithmic)
        return (value - range.low) / range.span();
    return std::log(std::max(value, 0.0) / range.low) / std::log(range.high / range.low);
}

double Axis::value(double fraction) const
{
    if (scale != AxisScale::Logarithmic)
        return range.low + fraction * range.span();
    return range.low * std::pow(range.high / range.low, fraction);
}

std::vector<Tick> Axis::ticks(int most) const
{
    if (!named.empty()) {
        std::vector<Tick> shown = named;
        std::erase_if(shown, [this](const Tick& tick) { return !range.contains(tick.value); });
        return shown;
    }
    if (scale == AxisScale::Logarithmic && range.high > 5 * range.low)
        return logarithmicTicks(range, most);

    double step = roundStep(range.span() / (most + 1));
    if (scale == AxisScale::Whole)
        step = std::max(step, 1.0);
    std::vector<Tick> result = ticksEvery(range, step);
    if (std::ssize(result) > most)
        if (auto fewer = ticksEvery(range, roundStep(step * 1.5)); fewer.size() >= 2)
            return fewer;
    return result;
}

std::vector<Tick> ticksEvery(const Range& range, double step)
{
    const double largest = std::max(std::abs(range.low), std::abs(range.high));
    const int digits = std::clamp(static_cast<int>(std::ceil(std::log10(largest / step))) + 1, 1, 15);
    const double first = std::ceil(range.low / step - 1e-9);
    const double count = std::floor(range.high / step + 1e-9) - first + 1;
    std::vector<Tick> ticks;
    for (int i = 0; i < std::min(count, 1000.0); ++i) {
        const double value = (first + i) * step;
        ticks.push_back({value, roundedText(value, digits)});
    }
    return ticks;
}

double roundStep(double least)
{
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double multiple : {1, 2, 5})
        if (multiple * power >= least * (1 - 1e-12))
            return multiple * power;
    return 10 * power;
}

QString titled(const QString& quantity, const QString& unit)
{
    return unit.isEmpty() ? quantity : quantity + " (" + unit + ')';
}

} // namespace rhoscope::figure
