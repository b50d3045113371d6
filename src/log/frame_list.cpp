#include "camera_formats.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/records.h"
#include "stamps.h"

namespace rhoscope {

namespace {

struct FrameColumns {
    char separator;
    std::size_t time;
    std::size_t name;
};

bool namesPicture(std::string_view field)
{
    const std::size_t point = field.rfind('.');
    return point != std::string_view::npos &&
           picturePatterns().contains('*' + fromUtf8(field.substr(point)), Qt::CaseInsensitive);
}

bool couldBeTime(std::string_view field)
{
    std::string text(field);
    std::ranges::replace(text, ',', '.');
    return !field.ends_with(',') && parseNumber(text).has_value();
}

/// A row may also have a count, which is shorter than its time, or a depth image with a time of its own.
std::optional<FrameColumns> columnsOfRow(const Records& row, char separator)
{
    std::optional<std::size_t> name;
    std::size_t first = 0;
    for (std::size_t field = 0; field < row.size(); ++field) {
        if (namesPicture(row.text(field)) && (!name || row.text(*name).starts_with("depth"))) {
            first = name ? *name + 1 : 0;
            name = field;
        }
    }
    std::optional<std::size_t> time;
    for (std::size_t field = first; name && field < row.size() && !(time && field > *name); ++field)
        if (couldBeTime(row.text(field)) && (!time || row.text(field).size() >= row.text(*time).size()))
            time = field;
    return name && time ? std::optional(FrameColumns{separator, *time, *name}) : std::nullopt;
}

std::optional<FrameColumns> frameColumnsOf(const TextFile& file)
{
    constexpr int rowsTried = 25;
    for (const char separator : {';', Records::whitespace, '\t', ','}) {
        std::optional<FrameColumns> columns;
        try {
            Records records(file, separator);
            for (int row = 0; row < rowsTried && records.next(); ++row)
                if (const auto found = columnsOfRow(records, separator))
                    columns = found;
        } catch (const InputError&) {
            // Quotes that make no sense rule out this separator only.
        }
        if (columns)
            return columns;
    }
    return std::nullopt;
}

/// A list may name its frames without their folder, as EuRoC's does.
QDir folderOfFrames(const QFileInfo& list, const QString& firstName)
{
    for (const QString& inner : QStringList{"data", ".", list.completeBaseName(), "images", "frames", "rgb"})
        if (const QDir folder(QDir::cleanPath(list.dir().filePath(inner))); folder.exists(firstName))
            return folder;
    return list.dir().exists("data") ? QDir(list.dir().filePath("data")) : list.dir();
}

} // namespace

bool isFrameList(const QString& path)
{
    try {
        return frameColumnsOf(TextFile::top(path)).has_value();
    } catch (const InputError&) {
        return false;
    }
}

Footage listedFrames(const QString& path, QStringList& notes)
{
    const TextFile file = TextFile::open(path, limits::logFileBytes);
    const FrameColumns columns = frameColumnsOf(file).value_or(FrameColumns{',', 0, 1});
    std::vector<Stamp> stamps;
    QStringList frames;
    QDir folder;
    Records records(file, columns.separator);
    while (records.next()) {
        if (stamps.empty() && !couldBeTime(records.text(columns.time)) && !namesPicture(records.text(columns.name)))
            continue; // a title or a header
        const QString name = fromUtf8(records.text(columns.name)).replace('\\', '/');
        if (name.isEmpty())
            throw InputError(records.place(), "the line needs a time and the name of a frame");
        if (stamps.empty())
            folder = folderOfFrames(QFileInfo(path), name);
        stamps.push_back({records.number(columns.time, "the time"), records.line(), stamps.size()});
        frames << folder.filePath(name);
        if (!QFileInfo(frames.last()).isFile())
            throw InputError(records.place(columns.name), "the frame " + frames.last() + " is missing");
    }
    records.checkDecimalMarks();
    notes << records.notes();
    if (stamps.empty())
        throw InputError({path}, "it lists no frames; each line needs a time and the name of a frame");
    settleStamps(stamps, file, notes);

    Footage footage;
    Gaps gaps;
    const double usual = usualInterval(stamps);
    for (const Stamp& stamp : stamps) {
        if (!footage.times.empty())
            gaps.add(stamp.time - footage.times.back(), usual, stamp.line);
        footage.times.push_back(stamp.time);
        footage.frames << frames[static_cast<qsizetype>(stamp.row)];
    }
    if (gaps.count > 0)
        notes << "The frames have " + gaps.described(path);
    return footage;
}

Recording readFrameList(const QString& path, const QString& calibration)
{
    const QDir folder = QFileInfo(path).dir();
    if (QFileInfo(path).fileName() == "depth.txt")
        throw InputError({path}, "this lists depth images, and the filters take the camera's own; open rgb.txt");
    Recording recording{.kind = "a list of frames"};
    Footage footage = listedFrames(path, recording.notes);
    if (const QStringList unused = folder.entryList({"depth.txt", "accelerometer.txt", "events.txt", "imu.txt"});
        !unused.isEmpty())
        recording.notes << "Left out " + listOf(unused, "and") + '.';
    CameraSet set = setInFolder(folder, path, calibration);
    set.ownCalibration = folder.filePath(QFileInfo(path).completeBaseName() + ".yaml");
    const Calibration camera = calibrate(set, footage);
    return assemble(set, camera, std::move(recording), std::move(footage));
}

} // namespace rhoscope
