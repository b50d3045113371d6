#pragma once

#include "rhoscope/core/error.h"
#include "rhoscope/log/formats.h"
#include "rhoscope/study/study.h"
#include "rhoscope/text/file.h"

#include <QDirIterator>
#include <QTemporaryDir>

namespace rhoscope::test {

/// A copy of tests/samples, in which one file at a time is replaced and read as the program would read it.
class Samples {
public:
    explicit Samples(const QString& source)
    {
        for (QDirIterator files(source, QDir::Files, QDirIterator::Subdirectories); files.hasNext();) {
            names << QDir(source).relativeFilePath(files.next());
            QFileInfo(folder_.filePath(names.last())).dir().mkpath(".");
            QFile::copy(files.filePath(), folder_.filePath(names.last()));
        }
        names.sort();
    }

    /// Throws InputError, and must do nothing worse.
    void read(const QString& name, const QByteArray& content) const
    {
        QFile file(folder_.filePath(name));
        file.open(QFile::WriteOnly);
        file.write(content);
        file.close();
        if (name.endsWith(".tum")) {
            readTruth(file.fileName());
        } else if (name.endsWith(".rstudy")) {
            Study::open(file.fileName());
        } else {
            const Input input = Document::open(folder_.filePath(name.section('/', 0, 0))).setup.input;
            if (input.recorded)
                input.makeLog({});
        }
    }

    QStringList names;

private:
    QTemporaryDir folder_;
};

} // namespace rhoscope::test
