#pragma once

#include <QString>
#include <QStringList>

#include <stdexcept>

namespace rhoscope {

/// Where in a file. Lines and columns count from one; zero means the whole file or line.
struct Place {
    QString file;
    std::size_t line = 0;
    std::size_t column = 0;
};

/// Something that the user gave cannot be used. The message is for them, and says what is allowed.
class InputError : public std::runtime_error {
public:
    explicit InputError(const QString& message) : std::runtime_error(message.toStdString()) {}
    InputError(const Place& place, const QString& cause);

    QString message() const { return QString::fromUtf8(what()); }
};

/// In quotation marks for a message, shortened if long, and with control characters made harmless.
QString quoted(const QString& text);

/// With its first letter a capital.
QString capitalised(QString text);

/// "a, b or c"
QString listOf(const QStringList& items, const QString& conjunction = "or");

/// "2,000"
QString groupedText(std::size_t count);

/// "1 step", "2,000 steps"
QString countOf(std::size_t count, const QString& singular, const QString& plural = {});

} // namespace rhoscope
