#pragma once

#include <QJsonObject>
#include <QStringList>

#include <map>
#include <optional>
#include <span>
#include <variant>
#include <vector>

namespace rhoscope {

/// Empty ("auto"), a flag, a number or a choice.
using Value = std::variant<std::monostate, bool, double, QString>;

/// As it is typed, which is also how it is saved.
QString toText(const Value& value);

/// The one declaration of a filter's parameter or an input's setting. The form, the command line and validation all
/// derive from it.
struct ParameterSpec {
    /// Text is for the window's own forms. A plugin cannot declare it.
    enum class Type { Number, Integer, Choice, Flag, Text };

    /// The parameter has an effect only while the choice `key` is `value`.
    struct Condition {
        QString key;
        QString value;

        bool operator==(const Condition&) const = default;
    };

    QString key;
    QString label;
    Type type = Type::Number;
    Value defaultValue; ///< empty for a number that may be left to whoever reads it
    double minimum = 0;
    double maximum = 0;
    QString unit;
    QStringList choices;
    std::optional<Condition> condition;
    QString help;

    bool operator==(const ParameterSpec&) const = default;
    bool isOptional() const { return std::holds_alternative<std::monostate>(defaultValue); }

    /// "a number from 0 to 100 (m)"
    QString allowed() const;

    /// Throws InputError.
    Value parse(const QString& text) const;

    /// Throws InputError if the declaration is incomplete or contradicts itself.
    static ParameterSpec fromJson(const QJsonObject& json);
    QJsonObject toJson() const;
};

/// Values by key as the user gave them, not yet checked. Keys that are absent take their defaults.
using Assignments = std::map<QString, QString>;

/// Adds one "key=value". Throws InputError if it has another shape, or if the key is there already.
void addAssignment(Assignments& assignments, const QString& text);

/// A checked value for every declared key.
class ParameterValues {
public:
    /// Throws InputError for an unknown key or a value that is not allowed. `noun` is what the message calls a key.
    ParameterValues(std::span<const ParameterSpec> specs, const Assignments& assignments, const QString& noun);

    const std::map<QString, Value>& all() const { return values_; }
    double number(const QString& key) const { return std::get<double>(values_.at(key)); }
    bool flag(const QString& key) const { return std::get<bool>(values_.at(key)); }
    const QString& choice(const QString& key) const { return std::get<QString>(values_.at(key)); }
    std::optional<double> optionalNumber(const QString& key) const;

private:
    std::map<QString, Value> values_;
};

} // namespace rhoscope
