#include "rhoscope/text/file.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

namespace rhoscope {
namespace {

void openForReading(QFile& file)
{
    const QFileInfo info(file.fileName());
    const Place place{file.fileName()};
    if (!info.exists())
        throw InputError(place, "there is no such file");
    if (info.isDir())
        throw InputError(place, "this is a folder, and a file is needed");
    // A pipe or a device could block for ever, and cannot be read twice.
    if (!info.isFile())
        throw InputError(place, "this is not an ordinary file");
    if (!file.open(QIODevice::ReadOnly))
        throw InputError(place, "cannot be read: " + file.errorString());
}

QByteArray readUpTo(QFile& file, std::int64_t count)
{
    QByteArray content = file.read(std::min<std::int64_t>(count, file.size()));
    if (file.error() != QFile::NoError)
        throw InputError({file.fileName()}, "cannot be read: " + file.errorString());
    return content;
}

} // namespace

QByteArray readFile(const QString& path, std::int64_t limit)
{
    QFile file(path);
    openForReading(file);
    if (file.size() > limit) {
        const auto megabytes = [](std::int64_t bytes) { return withUnit(static_cast<double>(bytes) / 1e6, "MB", 4); };
        throw InputError(
            {path},
            QString("the file has %1, and the limit for its kind is %2").arg(megabytes(file.size()), megabytes(limit)));
    }
    return readUpTo(file, limit);
}

QByteArray readFileStart(const QString& path, std::int64_t count)
{
    QFile file(path);
    openForReading(file);
    return readUpTo(file, count);
}

void checkWritable(const QString& path)
{
    const QFileInfo file(path);
    if (!file.dir().exists())
        throw InputError({path}, "cannot be written: its folder does not exist");
    if (file.isDir())
        throw InputError({path}, "cannot be written: it is a folder");
}

void writeFile(const QString& path, const QByteArray& content)
{
    checkWritable(path);
    QSaveFile file(path);
    // Flushed first, since commit() does not notice when what was still in the buffer finds the disk full.
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.flush() || !file.commit())
        throw InputError({path}, "cannot be written: " + file.errorString());
}

} // namespace rhoscope
