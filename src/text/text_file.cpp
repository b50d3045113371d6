#include "rhoscope/text/text_file.h"

#include "binary_formats.h"
#include "rhoscope/core/error.h"
#include "rhoscope/text/file.h"

#include <QStringDecoder>

#include <algorithm>

namespace rhoscope {
namespace {

QString fromWindows1252(const QByteArray& bytes)
{
    // It is Latin-1 but for these, from 0x80.
    constexpr std::u16string_view high = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    QString text = QString::fromLatin1(bytes);
    for (QChar& character : text)
        if (character.unicode() >= 0x80 && character.unicode() < 0xA0)
            character = high[character.unicode() - 0x80];
    return text;
}

/// By its byte-order mark or else, as our files are mostly ASCII, by where the zero bytes of UTF-16 lie.
std::optional<QStringConverter::Encoding> declaredEncoding(const QByteArray& bytes)
{
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return marked;
    const qsizetype pairs = std::min<qsizetype>(bytes.size(), 512) / 2;
    qsizetype little = 0;
    qsizetype big = 0;
    for (qsizetype i = 0; i < pairs; ++i) {
        little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
        big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
    }
    if (2 * std::max(little, big) <= pairs)
        return std::nullopt;
    return little > big ? QStringConverter::Utf16LE : QStringConverter::Utf16BE;
}

/// Of a file that is not all UTF-8. Read as Windows-1252, the letters of any line that is would be garbled.
void refuseMixedEncodings(const QString& name, const QByteArray& bytes)
{
    std::size_t line = 0;
    std::size_t firstInvalid = 0;
    bool hasUtf8 = false;
    for (qsizetype start = 0, end = 0; start < bytes.size(); start = end + 1) {
        end = std::find_if(bytes.begin() + start, bytes.end(), [](char c) { return c == '\n'; }) - bytes.begin();
        const QByteArrayView text(bytes.constData() + start, end - start);
        ++line;
        if (!text.isValidUtf8())
            firstInvalid = firstInvalid > 0 ? firstInvalid : line;
        else
            hasUtf8 = hasUtf8 || std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; });
    }
    if (!hasUtf8 && !bytes.startsWith("\xEF\xBB\xBF"))
        return;
    const bool cut = firstInvalid == line && (bytes.back() & 0x80) != 0;
    throw InputError({name, firstInvalid},
                     cut ? "the file is cut off within a letter"
                         : "the file is UTF-8, but this line is not; save it again in one encoding");
}

QByteArray decode(const QString& name, QByteArray bytes)
{
    if (const QString what = describeBinary(name, bytes); !what.isEmpty())
        throw InputError({name}, what);
    if (const auto encoding = declaredEncoding(bytes); encoding && encoding != QStringConverter::Utf8)
        return QString(QStringDecoder(*encoding).decode(bytes)).toUtf8();
    if (bytes.isValidUtf8())
        return bytes.startsWith("\xEF\xBB\xBF") ? bytes.remove(0, 3) : bytes;
    refuseMixedEncodings(name, bytes);
    return fromWindows1252(bytes).toUtf8();
}

} // namespace

TextFile::TextFile(QString name, QByteArray bytes) : name_(std::move(name)), text_(decode(name_, std::move(bytes)))
{
    if (text_.contains('\r'))
        text_.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    if (text_.endsWith('\x1A')) // the end-of-file mark of DOS
        text_.chop(1);

    if (const qsizetype zero = text_.indexOf('\0'); zero >= 0) {
        const auto line = static_cast<std::size_t>(std::count(text_.cbegin(), text_.cbegin() + zero, '\n') + 1);
        throw InputError({name_, line}, "there is a zero byte, so this is not a text file, or it is damaged");
    }
    if (text().find_first_not_of(" \t\n") == std::string_view::npos)
        throw InputError({name_}, "the file is empty");
}

TextFile TextFile::open(const QString& path, std::int64_t limit)
{
    return {path, readFile(path, limit)};
}

TextFile TextFile::top(const QString& path)
{
    constexpr qsizetype enough = 1 << 18;
    QByteArray bytes = readFileStart(path, enough);
    // So as not to end within a letter of UTF-8. The other encodings bear any cut.
    while (bytes.size() > enough - 4 && (bytes.back() & 0x80) != 0)
        bytes.chop(1);
    if (bytes.size() == enough - 4 && !bytes.isValidUtf8())
        bytes.truncate(bytes.lastIndexOf('\n') + 1 > 0 ? bytes.lastIndexOf('\n') + 1 : enough);
    return {path, bytes};
}

} // namespace rhoscope
