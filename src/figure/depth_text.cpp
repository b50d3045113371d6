#include "rhoscope/figure/depth_text.h"

#include "rhoscope/core/number.h"

#include <algorithm>

namespace rhoscope::figure {

Range depthInterval(const DepthScale& scale, const models::Gaussian& depth)
{
    const double high = depth.mean + interval95 * depth.sigma();
    if (!(high > scale.lowerBound))
        return {};
    const double a = scale.metres(std::max(depth.mean - interval95 * depth.sigma(), scale.lowerBound));
    const double b = scale.metres(high);
    return {std::min(a, b), std::max(a, b)};
}

QString distanceText(double metres)
{
    if (std::isinf(metres))
        return "infinity";
    return std::abs(metres) >= 1e4 ? withUnit(metres / 1000, "km") : withUnit(metres, "m");
}

QString intervalText(const Range& metres)
{
    return distanceText(metres.low) + " to " + distanceText(metres.high);
}

QString probabilityText(double probability)
{
    if (probability < 0.001)
        return "<0.1%";
    if (probability > 0.999)
        return ">99.9%";
    return QString::number(100 * probability, 'f', probability < 0.01 || probability > 0.99 ? 1 : 0) + '%';
}

QString axisTitle(const DepthScale& scale)
{
    return titled(scale.name + ' ' + scale.symbol, scale.unit);
}

} // namespace rhoscope::figure
