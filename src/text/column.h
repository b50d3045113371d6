#pragma once

#include <QStringList>

#include <optional>

namespace rhoscope {

enum class Dimension { Text, Plain, Length, Time, Angle, Speed, TurnRate, Acceleration, Pixel };

/// A column that a reader looks for in a table's header.
struct Column {
    QStringList names; ///< in lower case; the first is the one that messages use
    Dimension quantity = Dimension::Text;
    bool required = true;

    /// If `heading` is one of the names, in any case and perhaps with a unit ("X (m)", "x_m"): that unit, which is
    /// empty if there is none. A unit without brackets must be a known one, so that "x_sigma" is another column.
    std::optional<QString> match(const QString& heading) const;

    /// What takes values in `unit` to SI units. Empty for a unit that this quantity cannot have.
    std::optional<double> scale(const QString& unit) const;

    QStringList units() const;
};

} // namespace rhoscope
