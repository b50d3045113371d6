#include "rhoscope/text/text_file.h"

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

QByteArray decode(QByteArray bytes)
{
    if (const auto encoding = declaredEncoding(bytes))
        return QString(QStringDecoder(*encoding).decode(bytes)).toUtf8();
    if (bytes.isValidUtf8())
        return bytes;
    return fromWindows1252(bytes).toUtf8();
}

} // namespace

TextFile::TextFile(QString name, QByteArray bytes) : name_(std::move(name)), text_(decode(std::move(bytes)))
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

} // namespace rhoscope
