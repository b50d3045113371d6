#include "rhoscope/text/column.h"

#include <QRegularExpression>

#include <vector>

namespace rhoscope {
namespace {

struct Unit {
    Column::Quantity quantity;
    QStringList spellings;
    double scale;
};

const std::vector<Unit>& knownUnits()
{
    using enum Column::Quantity;
    static const std::vector<Unit> units{{Length, {"m", "metre", "metres", "meter", "meters"}, 1},
                                         {Length, {"km"}, 1000},
                                         {Length, {"cm"}, 0.01},
                                         {Length, {"mm"}, 0.001},
                                         {Length, {"ft", "feet"}, 0.3048}};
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
            found.hasMatch() && quantity != Quantity::Text && scale(found.captured(1)))
            return found.captured(1);
    }
    return std::nullopt;
}

std::optional<double> Column::scale(const QString& unit) const
{
    if (unit.isEmpty() || quantity == Quantity::Text)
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
