#include "rhoscope/core/error.h"

#include <QLocale>

namespace rhoscope {
namespace {

QString describePlace(const Place& place)
{
    QString text = place.file;
    if (place.line > 0)
        text += QString(", line %1").arg(place.line);
    if (place.column > 0)
        text += QString(", column %1").arg(place.column);
    return text;
}

} // namespace

InputError::InputError(const Place& place, const QString& cause) : InputError(describePlace(place) + ": " + cause) {}

QString quoted(const QString& text)
{
    constexpr qsizetype longest = 60;
    QString shown = text.size() > longest ? text.left(longest) + "…" : text;
    for (QChar& character : shown)
        if (character.category() == QChar::Other_Control)
            character = QChar::ReplacementCharacter;
    return '"' + shown + '"';
}

QString capitalised(QString text)
{
    if (!text.isEmpty())
        text[0] = text[0].toUpper();
    return text;
}

QString listOf(const QStringList& items, const QString& conjunction)
{
    if (items.size() < 2)
        return items.value(0);
    return items.first(items.size() - 1).join(", ") + ' ' + conjunction + ' ' + items.last();
}

QString groupedText(std::size_t count)
{
    return QLocale(QLocale::English).toString(static_cast<qulonglong>(count));
}

QString countOf(std::size_t count, const QString& singular, const QString& plural)
{
    const QString number = groupedText(count);
    if (count == 1)
        return number + ' ' + singular;
    return number + ' ' + (plural.isEmpty() ? singular + 's' : plural);
}

} // namespace rhoscope
