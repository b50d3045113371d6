#include "rhoscope/archive/archive.h"

#include "rhoscope/archive/xml_tree.h"
#include "rhoscope/core/error.h"

namespace rhoscope {

StoredText store(const QString& text)
{
    QString escaped;
    for (qsizetype i = 0; i < text.size(); ++i) {
        const QChar c = text[i];
        if (c.isHighSurrogate() && i + 1 < text.size() && text[i + 1].isLowSurrogate())
            escaped += QStringView(text).sliced(i++, 2);
        else if (c == '\\' || c.category() == QChar::Other_Control || c.isSurrogate() || c.isNonCharacter() ||
                 c == QChar::ByteOrderMark)
            escaped += QString("\\u%1").arg(static_cast<uint>(c.unicode()), 4, 16, QChar('0'));
        else
            escaped += c;
    }
    return escaped.toStdString();
}

QString restore(const StoredText& text)
{
    QString result = QString::fromStdString(text);
    for (qsizetype at = result.indexOf("\\u"); at >= 0 && at + 6 <= result.size(); at = result.indexOf("\\u", at + 1)) {
        bool isCode = false;
        const char16_t code = result.mid(at + 2, 4).toUShort(&isCode, 16);
        if (isCode)
            result.replace(at, 6, QChar(code));
    }
    return result;
}

bool looksLikeArchive(const TextFile& file)
{
    const std::string_view text = file.text().substr(file.text().find_first_not_of(" \t\n"));
    return text.starts_with("<?xml") || text.starts_with("<!") || text.starts_with("<boost_serialization");
}

std::string checkedArchive(const TextFile& file, const ArchiveKind& kind, const QByteArray& specimen)
{
    XmlElement root = readXmlTree(file);
    std::vector<XmlElement>& parts = root.children;
    if (root.name != "boost_serialization" || parts.size() < 2 || parts[0].name != "format" ||
        parts[1].name != kind.element)
        throw InputError({file.name()}, QString("this is XML, but not a Rhoscope ") + kind.noun);

    const Place place{file.name(), parts[0].line};
    const qulonglong format = parts[0].text.trimmed().toULongLong();
    if (format > kind.format)
        throw InputError(place,
                         QString("the file is from a newer Rhoscope: its format is %1, and this version reads up to %2")
                             .arg(format)
                             .arg(kind.format));
    if (format == 0)
        throw InputError(place, "the file is damaged: its format is " + quoted(parts[0].text) +
                                    ", but must be a number from 1");
    if (parts.size() > 2)
        throw InputError({file.name(), parts[2].line},
                         "the file is damaged: " + quoted(parts[2].name) + " follows the end of the " + kind.noun);

    for (const LaterList& list : kind.laterLists)
        if (format < list.format)
            parts[1].children.push_back({list.element, {}, {{"count", "0"}, {"item_version", "0"}}});

    std::string checked;
    appendChecked(parts[1], readXmlTree(TextFile({}, specimen)).children[1], file.name(), checked);
    return checked;
}

} // namespace rhoscope
