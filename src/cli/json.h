#pragma once

#include <QJsonValue>

#include <cmath>
#include <optional>

namespace rhoscope::cli {

/// Null for a number that does not exist, or is not finite.
inline QJsonValue jsonNumber(std::optional<double> value)
{
    return value && std::isfinite(*value) ? QJsonValue(*value) : QJsonValue();
}

inline QJsonValue jsonCount(std::optional<std::size_t> value)
{
    return value ? QJsonValue(static_cast<qint64>(*value)) : QJsonValue();
}

} // namespace rhoscope::cli
