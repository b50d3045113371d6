#include "formats.h"

#include "camera_logs.h"
#include "graph_reader.h"
#include "log_tables.h"
#include "mrclam.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/text/records.h"
#include "truth_files.h"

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
    const QStringList robots = mrclamRobots(folder);
    if (robots.size() > 1)
        throw SeveralLogs(folder, robots);
    return robots.isEmpty() ? readLogTables(folder) : readMrclam(robots.first());
}

Trajectory verticesOf(const Graph& graph)
{
    if (graph.poses.empty())
        throw InputError({graph.file}, "this graph has no VERTEX_SE2 lines, so it holds no truth");
    Trajectory truth{.file = graph.file, .isByPoseId = true};
    for (const auto& [id, pose] : graph.poses)
        truth.samples.push_back({static_cast<double>(id), pose});
    for (const auto& [id, position] : graph.points)
        truth.landmarks[QString::number(id)] = position;
    return truth;
}

} // namespace

SeveralLogs::SeveralLogs(const QString& folder, QStringList choices)
    : InputError({folder}, "this folder holds the logs of several robots; open " + listOf(fileNames(choices))),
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
    if (looksLikeGraph(top))
        return toRecording(readGraph(TextFile::open(path, limits::logFileBytes)));
    if (isMrclamFile(path, top))
        return readMrclam(path);
    if (isLogTable(path, top))
        return readLogTables(QFileInfo(path).path(), path);
    return std::nullopt;
}

Trajectory readTruth(const QString& path)
{
    TextFile::top(path); // a bag is named for what it is, however large
    const TextFile file = TextFile::open(path, limits::logFileBytes);
    if (looksLikeGraph(file))
        return verticesOf(readGraph(file));
    return isMrclamFile(path, file) ? readMrclamTruth(file) : readPoses(file);
}

} // namespace rhoscope
