#pragma once

#include <QByteArray>
#include <QString>

#include <cstdint>

namespace rhoscope {

/// All of a file. Throws InputError if it is missing, a folder, unreadable or longer than `limit` bytes.
QByteArray readFile(const QString& path, std::int64_t limit);

/// No more than its first `count` bytes.
QByteArray readFileStart(const QString& path, std::int64_t count);

/// Replaces a file whole or not at all. Throws InputError, and then the old file is as it was.
void writeFile(const QString& path, const QByteArray& content);

/// Throws InputError for a path that plainly cannot be written, so that no long job is done in vain.
void checkWritable(const QString& path);

} // namespace rhoscope
