#include "rhoscope/text/column.h"

#include <QRegularExpression>

#include <numbers>
#include <vector>

namespace rhoscope {
namespace {

struct Unit {
    Dimension quantity;
    QStringList spellings;
    double scale;
};

const std::vector<Unit>& knownUnits()
{
    using enum Dimension;
    constexpr double degree = std::numbers::pi / 180;
    static const std::vector<Unit> units{{Length, {"m", "metre", "metres", "meter", "meters"}, 1},
                                         {Length, {"km"}, 1000},
                                         {Length, {"cm"}, 0.01},
                                         {Length, {"mm"}, 0.001},
                                         {Length, {"ft", "feet"}, 0.3048},
                                         {Time, {"s", "sec", "secs", "seconds"}, 1},
                                         {Time, {"ms"}, 1e-3},
                                         {Pixel, {"px", "pixel", "pixels"}, 1},
                                         {Time, {"us", "µs", "μs"}, 1e-6},
                                         {Time, {"ns"}, 1e-9},
                                         {Angle, {"rad", "radian", "radians"}, 1},
                                         {Angle, {"deg", "degree", "degrees", "°"}, degree},
                                         {Speed, {"m/s", "mps", "m_s", "m s^-1"}, 1},
                                         {Speed, {"km/h", "kph", "kmh"}, 1 / 3.6},
                                         {Speed, {"cm/s", "cmps"}, 0.01},
                                         {Speed, {"mm/s", "mmps"}, 0.001},
                                         {TurnRate, {"rad/s", "radps", "rad_s", "rad s^-1"}, 1},
                                         {TurnRate, {"deg/s", "degps", "deg_s", "dps", "°/s"}, degree},
                                         {Acceleration, {"m/s^2", "m/s2", "m/s²", "mps2", "m s^-2"}, 1},
                                         {Acceleration, {"g"}, 9.80665}};
    return units;
}

} // namespace

std::optional<QString> Column::match(const QString& heading) const
{
    static const QRegularExpression bracketed(R"(\A[ _]*[(\[]\s*(.*?)\s*[)\]]\z)");
    static const QRegularExpression suffixed(R"(\A(?:[ _]in)?[ _/,-]+(.+)\z)");

    const QString text = heading.simplified().toLower();
    for (const QString& name : names) {
        if (!text.startsWith(name))
            continue;
        const QString rest = text.mid(name.size());
        if (rest.isEmpty())
            return QString();
        if (const auto found = bracketed.match(rest); found.hasMatch())
            return found.captured(1);
        if (const auto found = suffixed.match(rest);
            found.hasMatch() && quantity != Dimension::Text && quantity != Dimension::Plain && scale(found.captured(1)))
            return found.captured(1);
    }
    return std::nullopt;
}

std::optional<double> Column::scale(const QString& unit) const
{
    if (unit.isEmpty() || quantity == Dimension::Text || quantity == Dimension::Plain)
        return 1;
    for (const Unit& known : knownUnits())
        if (known.quantity == quantity && known.spellings.contains(unit))
            return known.scale;
    return std::nullopt;
}

QStringList Column::units() const
{
    QStringList result;
    for (const Unit& known : knownUnits())
        if (known.quantity == quantity)
            result << known.spellings.first();
    return result;
}

} // namespace rhoscope
