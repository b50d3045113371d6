#pragma once

#include <QString>

#include <optional>
#include <string_view>

// Numbers to and from text, whatever the user's locale.
namespace rhoscope {

/// A finite number with a decimal point, and nothing else. A leading plus and a typeset minus are accepted.
std::optional<double> parseNumber(std::string_view text);

/// The shortest text that reads back as the same bits.
QString exactText(double value);

/// For people: so many significant digits, with an exponent only for the very large or small. "-" for NaN.
QString roundedText(double value, int digits = 3);

/// The same with its unit, which may be empty.
QString withUnit(double value, const QString& unit, int digits = 3);

inline QString fromUtf8(std::string_view text)
{
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

} // namespace rhoscope
