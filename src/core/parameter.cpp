#include "rhoscope/core/parameter.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

#include <QJsonArray>
#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace rhoscope {
namespace {

/// In the order of ParameterSpec::Type.
QStringList typeNames()
{
    return {"number", "integer", "choice", "flag"};
}

Value valueFromJson(const QJsonValue& json)
{
    if (json.isBool())
        return json.toBool();
    if (json.isDouble())
        return json.toDouble();
    if (json.isString())
        return json.toString();
    return {};
}

QJsonValue valueToJson(const Value& value)
{
    return std::visit(
        []<typename T>(const T& held) {
            if constexpr (std::is_same_v<T, std::monostate>)
                return QJsonValue();
            else
                return QJsonValue(held);
        },
        value);
}

} // namespace

QString toText(const Value& value)
{
    if (const auto* flag = std::get_if<bool>(&value))
        return *flag ? "on" : "off";
    if (const auto* number = std::get_if<double>(&value))
        return exactText(*number);
    if (const auto* choice = std::get_if<QString>(&value))
        return *choice;
    return "auto";
}

QString ParameterSpec::allowed() const
{
    if (type == Type::Choice)
        return listOf(choices);
    if (type == Type::Flag)
        return "on or off";
    if (type == Type::Text)
        return "any text";
    return QString("%1 from %2 to %3%4%5")
        .arg(type == Type::Integer ? "a whole number" : "a number", exactText(minimum), exactText(maximum),
             unit.isEmpty() ? QString() : " (" + unit + ')', isOptional() ? ", or auto" : "");
}

Value ParameterSpec::parse(const QString& text) const
{
    if (type == Type::Text)
        return text.trimmed();
    const QString word = text.trimmed().toLower();
    if (type == Type::Choice) {
        for (const QString& choice : choices)
            if (choice.toLower() == word)
                return choice;
    } else if (type == Type::Flag) {
        if (QStringList{"on", "true", "yes", "1"}.contains(word))
            return true;
        if (QStringList{"off", "false", "no", "0"}.contains(word))
            return false;
    } else if (isOptional() && word == "auto") {
        return {};
    } else if (const auto number = parseNumber(word.toStdString())) {
        if (*number >= minimum && *number <= maximum && (type == Type::Number || *number == std::floor(*number)))
            return *number;
    }
    throw InputError(QString("%1 cannot be %2; it must be %3").arg(key, quoted(text), allowed()));
}

ParameterSpec ParameterSpec::fromJson(const QJsonObject& json)
{
    ParameterSpec spec;
    spec.key = json["key"].toString();
    const auto fail = [&](const QString& cause) { return InputError("parameter " + quoted(spec.key) + ' ' + cause); };
    if (!QRegularExpression("\\A[A-Za-z][A-Za-z0-9._-]*\\z").match(spec.key).hasMatch())
        throw fail("needs a key of letters, digits, dots, dashes and underscores");

    const qsizetype typeIndex = typeNames().indexOf(json["type"].toString());
    if (typeIndex < 0)
        throw fail("needs a type: " + listOf(typeNames()));
    spec.type = static_cast<Type>(typeIndex);
    spec.label = json["label"].toString(spec.key);
    spec.unit = json["unit"].toString();
    spec.help = json["help"].toString();
    spec.choices = json["choices"].toVariant().toStringList();
    if (json["when"].isObject())
        spec.condition = Condition{json["when"]["key"].toString(), json["when"]["is"].toString()};

    const bool numeric = spec.type == Type::Number || spec.type == Type::Integer;
    spec.minimum = json["min"].toDouble();
    spec.maximum = json["max"].toDouble();
    if (numeric && !(json["min"].isDouble() && json["max"].isDouble() && spec.minimum <= spec.maximum))
        throw fail("needs a min and a max, in that order");

    spec.defaultValue = valueFromJson(json["default"]);
    try {
        spec.defaultValue = spec.parse(toText(spec.defaultValue));
    } catch (const InputError&) {
        throw fail("needs a default that is " + spec.allowed());
    }
    return spec;
}

QJsonObject ParameterSpec::toJson() const
{
    QJsonObject json{{"key", key},
                     {"label", label},
                     {"type", typeNames().value(static_cast<int>(type))},
                     {"default", valueToJson(defaultValue)},
                     {"unit", unit},
                     {"help", help}};
    if (type == Type::Choice) {
        json["choices"] = QJsonArray::fromStringList(choices);
    } else if (type != Type::Flag) {
        json["min"] = minimum;
        json["max"] = maximum;
    }
    if (condition)
        json["when"] = QJsonObject{{"key", condition->key}, {"is", condition->value}};
    return json;
}

void addAssignment(Assignments& assignments, const QString& text)
{
    const QString key = text.section('=', 0, 0).trimmed();
    if (key.isEmpty() || !text.contains('='))
        throw InputError(quoted(text) + " is not of the form key=value");
    if (!assignments.emplace(key, text.section('=', 1).trimmed()).second)
        throw InputError(quoted(key) + " is given twice");
}

ParameterValues::ParameterValues(std::span<const ParameterSpec> specs, const Assignments& assignments,
                                 const QString& noun)
{
    QStringList keys;
    for (const ParameterSpec& spec : specs) {
        keys << spec.key;
        const auto given = assignments.find(spec.key);
        values_[spec.key] = given == assignments.end() ? spec.defaultValue : spec.parse(given->second);
    }
    for (const auto& [key, text] : assignments)
        if (!keys.contains(key))
            throw InputError(
                QString("there is no %1 %2; %3")
                    .arg(noun, quoted(key),
                         keys.isEmpty() ? "it takes none" : "the " + noun + "s are " + listOf(keys, "and")));
}

std::optional<double> ParameterValues::optionalNumber(const QString& key) const
{
    const auto* number = std::get_if<double>(&values_.at(key));
    return number ? std::optional(*number) : std::nullopt;
}

} // namespace rhoscope
