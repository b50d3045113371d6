#pragma once

#include <QByteArray>
#include <QString>

#include <string_view>

namespace rhoscope {

/// Text as UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends.
class TextFile {
public:
    /// `name` is for messages. Throws InputError if the bytes are not text, or hold nothing.
    TextFile(QString name, QByteArray bytes);

    static TextFile open(const QString& path, std::int64_t limit);

    /// Enough of its start to tell its kind by.
    static TextFile top(const QString& path);

    const QString& name() const { return name_; }
    std::string_view text() const { return {text_.constData(), static_cast<std::size_t>(text_.size())}; }

private:
    QString name_;
    QByteArray text_;
};

} // namespace rhoscope
