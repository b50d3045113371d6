#include "viewpoint.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"

namespace rhoscope::figure {

Viewpoint Viewpoint::parse(const QString& text)
{
    if (const qsizetype named = QStringList{"top", "side", "front", "oblique"}.indexOf(text); named >= 0)
        return std::array{top(), side(), front(), Viewpoint()}[named];
    const std::optional<double> around = parseNumber(text.section(',', 0, 0).toStdString());
    const std::optional<double> above = parseNumber(text.section(',', 1).toStdString());
    if (!around || !above || std::abs(*above) > 90)
        throw InputError("the view is " + quoted(text) +
                         ", but must be top, side, front, oblique, or AZIMUTH,ELEVATION in degrees");
    return {*around, *above};
}

Eigen::Matrix<double, 2, 3> Viewpoint::projection() const
{
    const Eigen::Vector2d towards = models::unitVector(models::toRadians(azimuth));
    const Eigen::Vector2d rise = models::unitVector(models::toRadians(elevation));
    return (Eigen::Matrix<double, 2, 3>() << -towards.y(), towards.x(), 0, -rise.y() * towards.transpose(), rise.x())
        .finished();
}

MapAxes Viewpoint::axes() const
{
    if (*this == top())
        return {};
    if (*this == side() || *this == front())
        return {.x = *this == side() ? "x (m)" : "y (m)", .y = "z (m)"};
    return {AxesKind::None, "right (m)", "up (m)"};
}

} // namespace rhoscope::figure
