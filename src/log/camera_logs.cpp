#include "camera_logs.h"

#include "camera_formats.h"
#include "formats.h"

namespace rhoscope {

namespace {

using FoundLog = std::optional<Recording>;

QString oneOf(const QDir& folder, const QStringList& paths, const QString& kind)
{
    if (paths.size() < 2)
        return paths.value(0);
    QStringList names;
    for (const QString& path : paths)
        names << folder.relativeFilePath(QFileInfo(path).absoluteFilePath());
    throw SeveralLogs(InputError({folder.path()}, "this folder holds several " + kind + "; open " + listOf(names)),
                      paths);
}

QStringList tablesIn(const QDir& folder, bool (*isOfKind)(const QString&))
{
    constexpr qsizetype mostTried = 100;
    QStringList found;
    for (const QFileInfo& file :
         folder.entryInfoList({"*.txt", "*.csv", "*.tsv"}, QDir::Files, QDir::Name).mid(0, mostTried))
        if (file.fileName() != "depth.txt" && isOfKind(file.filePath()))
            found << file.filePath();
    return found;
}

QString frameListIn(const QDir& folder)
{
    if (folder.exists("rgb.txt"))
        return folder.filePath("rgb.txt"); // even if it is damaged, so that this is said
    const QString usual = folder.filePath("images.txt");
    return isFrameList(usual) ? usual : oneOf(folder.absolutePath(), tablesIn(folder, isFrameList), "lists of frames");
}

FoundLog asEuroc(const QDir& folder, const QString& calibration)
{
    const QString root = eurocRootOf(folder);
    return root.isEmpty() ? FoundLog() : readEuroc(root, calibration);
}

FoundLog asFrameList(const QDir& folder, const QString& calibration)
{
    const QString list = frameListIn(folder);
    return list.isEmpty() ? FoundLog() : readFrameList(list, calibration);
}

/// The folder of pictures within a log.
FoundLog asPartOfLog(const QDir& folder, const QString& calibration)
{
    const QDir parent(QDir::cleanPath(folder.filePath("..")));
    const QString name = QDir(folder.absolutePath()).dirName();
    if (folder.exists("camera.yaml") || picturesOf(folder).isEmpty())
        return std::nullopt;
    if (name.startsWith("image_") && parent.exists("times.txt") &&
        kittiSequencesIn(parent) == QStringList{parent.path()})
        return readKitti(parent, name, calibration);
    if (!QStringList{"frames", "images", "data", "rgb"}.contains(name))
        return std::nullopt;
    for (const auto read : {asEuroc, asFrameList})
        if (FoundLog log = read(parent, calibration))
            return log;
    const bool isTheSame = picturesOf(parent).value(0) == picturesOf(folder).first();
    return isTheSame ? readFrameFolder(parent, calibration) : FoundLog();
}

FoundLog asFrameFolder(const QDir& folder, const QString& calibration)
{
    // A few pictures with no calibration are more likely figures beside another kind of log.
    const bool isMeant = !calibration.isEmpty() || folder.exists("camera.yaml") || folder.exists("calib.txt");
    const qsizetype count = picturesOf(folder).size();
    const bool areFrames = count >= 10 || (count > 0 && isMeant && !folder.exists("tracks.csv"));
    return areFrames ? readFrameFolder(folder, calibration) : FoundLog();
}

FoundLog asTracks(const QDir& folder, const QString& calibration)
{
    const QString table = folder.exists("tracks.csv")
                              ? folder.filePath("tracks.csv")
                              : oneOf(folder.absolutePath(), tablesIn(folder, isTrackTable), "tables of tracks");
    return table.isEmpty() ? FoundLog() : readTrackTable(table, calibration);
}

FoundLog asKitti(const QDir& folder, const QString& calibration)
{
    const QString sequence = oneOf(folder.absolutePath(), kittiSequencesIn(folder), "KITTI sequences");
    return sequence.isEmpty() ? FoundLog() : readKitti(sequence, {}, calibration);
}

FoundLog asFolderOfTracks(const QDir& folder, const QString& calibration)
{
    QStringList logs;
    for (const QFileInfo& inner : folder.entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Name))
        if (QFileInfo::exists(inner.filePath() + "/tracks.csv"))
            logs << inner.filePath();
    return logs.size() < 2 ? FoundLog() : asTracks(oneOf(folder.absolutePath(), logs, "camera logs"), calibration);
}

FoundLog readCameraFolder(const QDir& folder, const QString& calibration)
{
    const bool isPlanar =
        !folder.entryList({"*odometry*.csv", "*odometry*.dat", "sensor_data.dat"}, QDir::Files).isEmpty();
    if (isPlanar && !folder.exists("camera.yaml") && !folder.exists("tracks.csv"))
        return std::nullopt;
    // The more that a kind asks of a folder, the earlier it stands. The last two look below it.
    for (const auto read : {asEuroc, asFrameList, asPartOfLog, asFrameFolder, asTracks, asKitti, asFolderOfTracks})
        if (FoundLog log = read(folder, calibration))
            return log;
    if (folder.exists("camera.yaml") && !isPlanar)
        throw InputError({folder.path()},
                         "this folder holds a camera's calibration, but no frames and no table of tracks");
    return std::nullopt;
}

} // namespace

std::optional<Recording> readCameraLog(const QString& path, const QString& calibration)
{
    const QFileInfo file(path);
    if (file.isDir())
        return readCameraFolder(path, calibration);
    if (!file.exists())
        return std::nullopt;

    const QDir folder = file.dir();
    const QString name = file.fileName();
    if (name == "sensor.yaml" || name == "data.csv")
        if (FoundLog log = asEuroc(folder, calibration))
            return log;
    const bool standsForFolder = name == "times.txt" || name == "camera.yaml" || name == "sensor.yaml";
    if (isTrackTable(path))
        return readTrackTable(path, calibration);
    if (isFrameList(path))
        return readFrameList(path, calibration);
    if (standsForFolder && (folder.exists("tracks.csv") || !picturesOf(folder).isEmpty() ||
                            !folder.entryList({"image_[0-3]"}, QDir::Dirs).isEmpty()))
        return readCameraFolder(folder, calibration);
    if (calibrationKindOf(path) != CalibrationKind::None)
        throw InputError({path}, "this is a calibration, and not a log; open the frames or the tracks, with this file "
                                 "beside them or given by --calibration FILE");
    return std::nullopt;
}

} // namespace rhoscope
