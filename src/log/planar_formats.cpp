#include "planar_formats.h"

#include "course_log.h"
#include "graph_chain.h"
#include "graph_reader.h"
#include "log_tables.h"
#include "mrclam.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/text/table.h"

#include <QDir>
#include <QRegularExpression>

namespace rhoscope {
namespace {

struct PlanarFormat {
    bool (*recognises)(const QString& path, const TextFile& top);
    Recording (*read)(const QString& path);
};

Graph graphAt(const QString& path)
{
    return readGraph(TextFile::open(path, limits::logFileBytes));
}

/// The first that recognises a file reads it. The courses' ODOMETRY could pass for a graph's.
constexpr std::array<PlanarFormat, 4> planarFormats{
    {{[](const QString&, const TextFile& top) { return looksLikeCourseLog(top); }, readCourseLog},
     {[](const QString&, const TextFile& top) { return looksLikeGraph(top); },
      [](const QString& path) { return toRecording(graphAt(path)); }},
     {isMrclamFile, readMrclam},
     {isLogTable, [](const QString& path) { return readLogTables(QFileInfo(path).path(), path); }}}};

/// The files of a folder that stand alone.
struct LoneFiles {
    QStringList logs;
    QStringList trueGraphs;
    QStringList scenes;
};

LoneFiles loneFilesIn(const QString& folder)
{
    static const QRegularExpression truthName("truth|(\\b|_)gt(\\b|_)", QRegularExpression::CaseInsensitiveOption);
    const QStringList patterns{"*.g2o", "*.graph", "*.toro", "*.isam", "*.txt", "*.dat", "*.log", "*.csv", "*.tsv"};
    LoneFiles found;
    for (const QFileInfo& file : QDir(folder).entryInfoList(patterns, QDir::Files, QDir::Name)) {
        try {
            const TextFile top = TextFile::top(file.filePath());
            if (looksLikeCourseLog(top))
                found.logs << file.filePath();
            else if (looksLikeGraph(top))
                (file.fileName().contains(truthName) ? found.trueGraphs : found.logs) << file.filePath();
            else if (Table::hasHeading(top, {{{"kind", "type"}}, {{"x"}, Dimension::Length}}))
                found.scenes << file.filePath();
        } catch (const InputError&) {
            // What is not text is none of them.
        }
    }
    if (found.logs.isEmpty())
        std::swap(found.logs, found.trueGraphs);
    return found;
}

} // namespace

std::optional<Recording> readPlanarLog(const QString& path, const TextFile& top)
{
    for (const PlanarFormat& format : planarFormats)
        if (format.recognises(path, top))
            return format.read(path);
    return std::nullopt;
}

QStringList planarLogsIn(const QString& folder)
{
    if (QStringList robots = mrclamRobots(folder); !robots.isEmpty())
        return robots;
    if (holdsLogTables(folder))
        return {folder};
    const LoneFiles files = loneFilesIn(folder);
    if (!files.logs.isEmpty())
        return files.logs;
    QStringList inner;
    for (const QFileInfo& entry : QDir(folder).entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Name))
        if (!mrclamRobots(entry.filePath()).isEmpty() || holdsLogTables(entry.filePath()))
            inner << entry.filePath();
    if (inner.size() > 1)
        return inner;
    return files.scenes.size() > 1 ? files.scenes : QStringList();
}

Recording readLogOfFolder(const QString& path)
{
    const QFileInfo file(path);
    if (file.isDir())
        return readLogTables(path);
    std::optional<Recording> recording = readPlanarLog(path, TextFile::top(path));
    if (!recording)
        throw InputError({path}, "this is not a planar log");
    if (!std::holds_alternative<Log>(recording->content))
        return std::move(*recording);

    QString opened = "Opened " + file.fileName();
    if (const QStringList graphs = loneFilesIn(file.path()).trueGraphs; graphs.size() == 1 && !recording->truth) {
        recording->truth = truthOfGraph(graphAt(graphs.first()));
        recording->notes << recording->truth->notes;
        opened += ", with " + QFileInfo(graphs.first()).fileName() + " as its truth";
    }
    recording->notes.prepend(opened + '.');
    return std::move(*recording);
}

} // namespace rhoscope
