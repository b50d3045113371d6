#pragma once

#include <QString>

#include <optional>

namespace rhoscope::figure {

/// What a colour means. A theme says what it is.
enum class Ink {
    Text,
    Muted,
    Truth,
    Estimate,
    Truncated,
    Translated,
    Exact,
    Danger,
    Selection,
    Sensor,
    Wall,
    Conversion
};

enum class Dash { Solid, Dashed, Dotted, DashDot };

struct Stroke {
    Ink ink = Ink::Text;
    double width = 1.5; ///< in screen pixels
    Dash dash = Dash::Solid;
    double opacity = 1;
};

struct Fill {
    Ink ink = Ink::Text;
    double opacity = 0.15;
};

enum class Glyph { Dot, Square, Cross, Ring, Vehicle, VehicleOutline, Handle, Warning };

/// A name beside a sample of how the thing is drawn.
struct LegendEntry {
    QString name;
    std::optional<Stroke> stroke;
    std::optional<Fill> fill;
    std::optional<Glyph> glyph; ///< in the ink of the stroke, in place of a line
};

} // namespace rhoscope::figure
