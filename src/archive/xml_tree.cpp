#include "rhoscope/archive/xml_tree.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

#include <QXmlStreamReader>

namespace rhoscope {
namespace {

constexpr std::size_t deepest = 16;

InputError damage(const QString& file, const XmlElement& element, const QString& cause)
{
    return {{file, element.line}, "the file is damaged: " + cause};
}

std::string checkedValue(const XmlElement& element, const XmlElement& specimen, const QString& file)
{
    if (specimen.text.isEmpty())
        return element.text.toHtmlEscaped().toStdString();

    const QString text = element.text.trimmed();
    if (specimen.text.contains('.')) {
        if (const std::optional<double> number = parseNumber(text.toStdString()))
            return exactText(*number).toStdString();
        throw damage(file, element, QString("%1 is %2, but must be a finite number").arg(element.name, quoted(text)));
    }
    bool isWhole = false;
    const uint number = text.toUInt(&isWhole);
    if (!isWhole)
        throw damage(
            file, element,
            QString("%1 is %2, but must be a whole number from 0 to 4294967295").arg(element.name, quoted(text)));
    return std::to_string(number);
}

} // namespace

XmlElement readXmlTree(const TextFile& file)
{
    // As a string, since it has been decoded already, whatever encoding it declares.
    QXmlStreamReader reader(fromUtf8(file.text()));
    std::vector<XmlElement> open(1);
    while (!reader.atEnd()) {
        const QXmlStreamReader::TokenType token = reader.readNext();
        if (token == QXmlStreamReader::StartElement) {
            open.push_back({.name = reader.name().toString(), .line = static_cast<std::size_t>(reader.lineNumber())});
            if (open.size() > deepest)
                reader.raiseError("Its elements are nested too deeply.");
        } else if (token == QXmlStreamReader::EndElement) {
            XmlElement closed = std::move(open.back());
            open.pop_back();
            open.back().children.push_back(std::move(closed));
        } else if (token == QXmlStreamReader::Characters && (open.back().children.empty() || !reader.isWhitespace())) {
            open.back().text += reader.text();
        } else if (token == QXmlStreamReader::DTD && !reader.entityDeclarations().isEmpty()) {
            reader.raiseError("It declares entities.");
        }
    }

    const Place place{file.name(), static_cast<std::size_t>(reader.lineNumber()),
                      static_cast<std::size_t>(reader.columnNumber())};
    if (reader.error() == QXmlStreamReader::PrematureEndOfDocumentError ||
        (!reader.hasError() && open.front().children.empty()))
        throw InputError(place, "the file ends too early, so it has been cut off");
    if (reader.hasError())
        throw InputError(place, "the file is damaged or cut off: " + reader.errorString());
    return std::move(open.front().children.front());
}

void appendChecked(const XmlElement& element, const XmlElement& specimen, const QString& file, std::string& out)
{
    if (element.name != specimen.name)
        throw damage(file, element,
                     QString("there is %1 where %2 belongs").arg(quoted(element.name), quoted(specimen.name)));

    const std::vector<XmlElement>& parts = specimen.children;
    const bool isList = !parts.empty() && parts.back().name == "item";
    const std::size_t fixed = parts.size() - (isList ? 1 : 0);
    if (element.children.size() < fixed || (!isList && element.children.size() > fixed))
        throw damage(file, element,
                     QString("%1 has %2, but needs %3")
                         .arg(quoted(element.name), countOf(element.children.size(), "part"), QString::number(fixed)));
    if (!parts.empty() && !element.text.trimmed().isEmpty())
        throw damage(file, element,
                     QString("%1 has the stray text %2").arg(quoted(element.name), quoted(element.text.trimmed())));

    const std::string name = element.name.toStdString();
    out += '<' + name + '>';
    if (parts.empty())
        out += checkedValue(element, specimen, file);
    for (std::size_t i = 0; i < element.children.size(); ++i)
        appendChecked(element.children[i], parts[std::min(i, parts.size() - 1)], file, out);
    out += "</" + name + ">\n";

    // Boost trusts the count, and would allocate for it.
    if (const std::size_t items = element.children.size() - fixed;
        isList && element.children.front().text.trimmed().toUInt() != items)
        throw damage(file, element.children.front(),
                     QString("the count of %1 is %2, but it has %3")
                         .arg(element.name, element.children.front().text.trimmed(), countOf(items, "item")));
}

} // namespace rhoscope
