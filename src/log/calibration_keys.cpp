#include "calibration_keys.h"

#include "rhoscope/core/number.h"
#include "rhoscope/text/text_file.h"

#include <QRegularExpression>
#include <QXmlStreamReader>

#include <yaml-cpp/yaml.h>

namespace rhoscope {

namespace {

constexpr int deepestKey = 12;

QStringList wordsOf(const QString& text)
{
    static const QRegularExpression gaps(",?[\\s;]+|,$", QRegularExpression::UseUnicodePropertiesOption);
    return text.split(gaps, Qt::SkipEmptyParts);
}

/// OpenCV, ROS and EuRoC all put the numbers of a matrix under "data".
QString joinedKey(const QString& outer, const QString& inner)
{
    if (outer.isEmpty())
        return inner;
    return inner == "data" ? outer : outer + '.' + inner;
}

void addYaml(CalibrationKeys& keys, const QString& text)
{
    // OpenCV's first line is no YAML, and it needs no space after a colon.
    static const QRegularExpression directive("^%YAML", QRegularExpression::MultilineOption);
    static const QRegularExpression tightColon("^( *[A-Za-z][\\w.]*:)(?=\\S)", QRegularExpression::MultilineOption);
    QString mended = text;
    mended.replace('\t', ' ').replace(QChar::Nbsp, ' ').replace(directive, "#").replace(tightColon, "\\1 ");

    struct PendingNode {
        YAML::Node node;
        QString key;
        int depth;
    };
    std::vector<PendingNode> pending{{YAML::Load(mended.toStdString()), {}, 0}};
    // Aliases can make a small file endless.
    for (qsizetype budget = 2 * text.size() + 10; !pending.empty();) {
        const PendingNode next = pending.back();
        pending.pop_back();
        const auto& [node, key, depth] = next;
        budget -= 1 + static_cast<qsizetype>(node.size() + node.Scalar().size() / 2);
        if (depth > deepestKey || budget < 0)
            throw InputError({keys.path()}, "this is nested too deeply to be a calibration");
        if (node.IsScalar()) {
            QStringList words = wordsOf(QString::fromStdString(node.Scalar()));
            if (key.isEmpty() && words.size() == 1)
                words = words.first().split(',');
            keys.add(key.isEmpty() ? CalibrationKeys::bareNumbers : key, words, node.Mark().line + 1, false);
        } else if (node.IsNull() && depth > 0 && keys.has(key)) {
            keys.add(key, {QString()}, 0, false);
        }
        std::vector<PendingNode> inner;
        for (const auto& item : node) {
            const QString name = node.IsMap() ? joinedKey(key, QString::fromStdString(item.first.Scalar())) : key;
            if (node.IsMap() && name != key)
                keys.add(name, {}, item.first.Mark().line + 1, true);
            inner.push_back({node.IsMap() ? item.second : YAML::Node(item), name, depth + 1});
        }
        std::copy(inner.rbegin(), inner.rend(), std::back_inserter(pending));
    }
}

void addXml(CalibrationKeys& keys, const QString& text)
{
    QXmlStreamReader xml(text);
    QStringList open;
    while (!xml.atEnd()) {
        xml.readNext();
        const auto line = static_cast<std::size_t>(xml.lineNumber());
        if (xml.isDTD() || open.size() > deepestKey) {
            xml.raiseError("It is not laid out as OpenCV's is");
        } else if (xml.isStartElement()) {
            const QString key = open.isEmpty() ? QString() : joinedKey(open.last(), xml.name().toString());
            if (!open.isEmpty() && key != open.last())
                keys.add(key, {}, line, true);
            open << key;
        } else if (xml.isEndElement()) {
            open.removeLast();
        } else if (xml.isCharacters() && open.size() > 1) {
            keys.add(open.last(), wordsOf(xml.text().toString().remove('"')), line, false);
        }
    }
    if (xml.hasError())
        throw InputError({keys.path(), static_cast<std::size_t>(xml.lineNumber())},
                         "this XML cannot be read: " + xml.errorString().toLower());
}

} // namespace

CalibrationKeys::CalibrationKeys(QString path) : path_(std::move(path))
{
    const QString text = fromUtf8(TextFile::open(path_, 5'000'000).text());
    try {
        if (text.trimmed().startsWith('<'))
            addXml(*this, text.trimmed());
        else
            addYaml(*this, text);
    } catch (const YAML::Exception& fault) {
        throw InputError({path_, static_cast<std::size_t>(fault.mark.line + 1)},
                         "this is not YAML: " + QString::fromStdString(fault.msg));
    }
}

void CalibrationKeys::add(const QString& key, const QStringList& values, std::size_t line, bool begins)
{
    const auto [entry, isNew] = entries_.try_emplace(key.toLower(), KeyEntry{key, {}, line});
    if (begins && !isNew)
        entry->second.secondLine = line;
    entry->second.values << values;
}

QString CalibrationKeys::resolved(const QString& key) const
{
    for (const char* scope : {"cam0.", "imu0."})
        if (QString scoped = scope + key.toLower(); entries_.contains(scoped))
            return scoped;
    return key.toLower();
}

QString CalibrationKeys::firstOf(const QStringList& keys) const
{
    const auto found = std::ranges::find_if(keys, [this](const QString& key) { return has(key); });
    return found == keys.end() ? QString() : *found;
}

const QStringList& CalibrationKeys::valuesOf(const QString& key) const
{
    if (!has(key))
        throw InputError({path_}, "the key " + key + " is missing");
    const KeyEntry& entry = entries_.at(resolved(key));
    if (entry.secondLine > 0)
        throw error(key, QString("is given again on line %1").arg(entry.secondLine));
    entry.isRead = true;
    return entry.values;
}

QString CalibrationKeys::text(const QString& key, const QString& otherwise) const
{
    return has(key) ? valuesOf(key).join(' ') : otherwise;
}

std::vector<double> CalibrationKeys::numbers(const QString& key, std::size_t fewest, std::size_t most) const
{
    std::vector<double> values;
    for (const QString& word : valuesOf(key)) {
        const std::optional<double> value = parseNumber(word.toStdString());
        if (!value)
            throw error(key, "holds " + quoted(word) + ", which is not a number");
        if (std::abs(*value) > 1e9)
            throw error(key, "holds " + quoted(word) + ", which is too large for a calibration");
        values.push_back(*value);
    }
    if (values.size() < fewest || values.size() > most)
        throw error(key, "has " + countOf(values.size(), "number") + ", but needs " +
                             (fewest == most ? QString() : QString("%1 to ").arg(fewest)) + QString::number(most));
    return values;
}

double CalibrationKeys::number(const QString& key, std::optional<double> otherwise) const
{
    return otherwise && !has(key) ? *otherwise : numbers(key, 1, 1)[0];
}

double CalibrationKeys::positive(const QString& key) const
{
    const double value = number(key);
    if (!(value > 0))
        throw error(key, "must be above zero");
    return value;
}

std::map<QString, qsizetype> CalibrationKeys::unread() const
{
    std::map<QString, qsizetype> counts;
    for (const auto& [key, entry] : entries_)
        if (!entry.isRead && !entry.values.isEmpty())
            counts[entry.spelling] = entry.values.size();
    return counts;
}

InputError CalibrationKeys::error(const QString& key, const QString& cause) const
{
    return {{path_, has(key) ? entries_.at(resolved(key)).line : 0}, key + ' ' + cause};
}

} // namespace rhoscope
