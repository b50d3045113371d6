#include "formats.h"

#include "camera_logs.h"
#include "graph_chain.h"
#include "graph_reader.h"
#include "log_tables.h"
#include "mrclam.h"
#include "planar_formats.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/text/records.h"
#include "truth_files.h"
#include "unknown_input.h"

#include <QDir>

namespace rhoscope {

namespace {

QStringList fileNames(const QStringList& paths)
{
    QStringList names;
    for (const QString& path : paths)
        names << QFileInfo(path).fileName();
    return names;
}

Recording readFolder(const QString& folder)
{
    const QStringList logs = planarLogsIn(folder);
    if (logs.size() > 1)
        throw SeveralLogs(folder, logs);
    if (logs.isEmpty() && QDir(folder).entryList({"*odom*", "*measurement*"}, QDir::Files).isEmpty())
        throw unknownInput(folder);
    return logs.isEmpty() ? readLogTables(folder) : readLogOfFolder(logs.first());
}

} // namespace

SeveralLogs::SeveralLogs(const QString& folder, QStringList choices)
    : InputError({folder}, "this folder holds several logs; open " + listOf(fileNames(choices))),
      paths(std::move(choices))
{
}

std::optional<Recording> readRecording(const QString& path, const QString& calibration)
{
    if (std::optional<Recording> filmed = readCameraLog(path, calibration))
        return filmed;
    if (QFileInfo(path).isDir())
        return readFolder(path);
    // The limit on a file's size depends on its kind, which its top tells.
    const TextFile top = TextFile::top(path);
    if (std::optional<Recording> planar = readPlanarLog(path, top))
        return planar;
    return std::nullopt;
}

Trajectory readTruth(const QString& path)
{
    TextFile::top(path); // a bag is named for what it is, however large
    const TextFile file = TextFile::open(path, limits::logFileBytes);
    if (looksLikeGraph(file))
        return truthOfGraph(readGraph(file));
    return isMrclamFile(path, file) ? readMrclamTruth(file) : readPoses(file);
}

} // namespace rhoscope
