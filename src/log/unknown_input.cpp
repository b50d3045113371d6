#include "unknown_input.h"

#include "rhoscope/text/binary_formats.h"
#include "rhoscope/text/file.h"
#include "truth_files.h"

#include <QDir>

namespace rhoscope {

namespace {

constexpr const char* kinds =
    "Rhoscope opens a scene table (kind,name,x,y); a graph (g2o, iSAM, TORO); a folder with odometry.csv and "
    "measurements.csv; MRCLAM; the Freiburg course's logs; EuRoC, KITTI odometry and TUM RGB-D; a folder or a list of "
    "frames; a table of tracks (time,id,u,v); and its own .rscene and .rstudy";

bool holdsPoses(const QString& path)
{
    try {
        const TextFile top = TextFile::top(path);
        const std::string_view whole = top.text().substr(0, top.text().rfind('\n'));
        return readPoses({path, QByteArray(whole.data(), std::ssize(whole))}).samples.size() > 1;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

InputError unknownInput(const QString& path)
{
    if (!QFileInfo(path).isDir()) {
        if (holdsPoses(path))
            return {{path},
                    "this is a trajectory with no sightings; open a log, and give this file as its truth (--truth)"};
        return {{path}, QString("this is no kind of file that is known. ") + kinds};
    }
    constexpr qsizetype mostTried = 20;
    for (const QFileInfo& file : QDir(path).entryInfoList(QDir::Files | QDir::Readable, QDir::Size).mid(0, mostTried))
        if (const QString what = describeBinary(file.fileName(), readFileStart(file.filePath(), 512));
            !what.isEmpty() && !what.contains("image,"))
            return {{file.filePath()}, what};
    return {{path}, QString("this folder holds no kind of log that is known. ") + kinds};
}

} // namespace rhoscope
