#include "camera_formats.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/records.h"
#include "stamps.h"

#include <QRegularExpression>

namespace rhoscope {

namespace {

using NumberedFrames = std::vector<std::pair<QString, double>>;

const QRegularExpression& numberInName()
{
    static const QRegularExpression number("[0-9]+(\\.[0-9]+)?");
    return number;
}

/// Ticks a second, if the numbers are times and not a count.
std::optional<double> ticksOfNames(const NumberedFrames& frames)
{
    std::vector<Stamp> stamps;
    bool hasFractions = false;
    for (const auto& [path, number] : frames) {
        if (!stamps.empty() && number <= stamps.back().time)
            return std::nullopt;
        stamps.push_back({number, 0, 0});
        hasFractions = hasFractions || number != std::floor(number);
    }
    const double interval = usualInterval(stamps);
    if (hasFractions)
        return interval > 0.0015 ? std::optional(1.0) : std::nullopt;
    if (interval <= 1)
        return std::nullopt;
    if (const std::optional<double> ticks = ticksOfDates(stamps))
        return ticks;
    return interval >= 5e5 ? std::optional(1e9) : std::nullopt;
}

/// Frames that are numbered one by one keep their places in time where some are missing.
std::vector<double> timesAtRate(const NumberedFrames& frames, double rate, QStringList& notes)
{
    const bool rises =
        std::ranges::adjacent_find(frames, std::greater_equal(), &NumberedFrames::value_type::second) == frames.end();
    const double span = frames.back().second - frames.front().second + 1;
    const auto count = static_cast<double>(frames.size());
    const bool isCounted = rises && span >= count && span <= 1.5 * count;
    std::vector<double> times;
    for (std::size_t i = 0; i < frames.size(); ++i)
        times.push_back((isCounted ? frames[i].second - frames.front().second : static_cast<double>(i)) / rate);
    const auto gap =
        std::ranges::adjacent_find(frames, [](const auto& a, const auto& b) { return b.second > a.second + 1; });
    if (isCounted && gap != frames.end())
        notes << QString("A frame is missing between %1 and %2 (%3 in all); the others keep their times.")
                     .arg(QFileInfo(gap[0].first).fileName(), QFileInfo(gap[1].first).fileName(),
                          exactText(span - count));
    else if (gap != frames.end())
        notes << "The frames are not numbered one by one, and are taken to be evenly spaced.";
    return times;
}

} // namespace

QStringList picturePatterns()
{
    return {"*.png", "*.jpg", "*.jpeg", "*.pgm", "*.ppm", "*.bmp"};
}

QFileInfoList picturesOf(const QDir& folder)
{
    for (const char* inner : {"frames", "images", "data", "rgb"})
        if (QFileInfoList files =
                QDir(folder.filePath(inner)).entryInfoList(picturePatterns(), QDir::Files, QDir::Name);
            !files.isEmpty())
            return files;
    return folder.entryInfoList(picturePatterns(), QDir::Files, QDir::Name);
}

NumberedFrames numberedFrames(const QFileInfoList& pictures, QStringList& notes)
{
    std::map<QString, std::vector<std::pair<std::vector<double>, QString>>> byPattern;
    for (const QFileInfo& file : pictures) {
        std::vector<double> numbers;
        for (const QRegularExpressionMatch& match : numberInName().globalMatch(file.completeBaseName()))
            numbers.push_back(match.captured().toDouble());
        const QString pattern = numbers.empty() ? QString() : file.completeBaseName().replace(numberInName(), "#");
        byPattern[pattern].emplace_back(numbers, file.filePath());
    }
    if (byPattern.empty())
        return {};
    auto& [pattern, most] =
        *std::ranges::max_element(byPattern, {}, [](const auto& group) { return group.second.size(); });
    std::ranges::sort(most);
    if (const std::size_t others = static_cast<std::size_t>(pictures.size()) - most.size(); others > 0)
        notes << "Left out " + countOf(others, "picture") + " named unlike " +
                     QFileInfo(most.front().second).fileName() + '.';
    if (pattern.isEmpty())
        notes << "The frames have no numbers, and are taken in the order of their names.";
    NumberedFrames frames;
    for (const auto& [numbers, path] : most)
        frames.emplace_back(path, numbers.empty() ? static_cast<double>(frames.size()) : numbers.back());
    return frames;
}

Footage timedFrames(const NumberedFrames& frames, const QString& timesPath, QStringList& notes)
{
    const TextFile file = TextFile::open(timesPath, limits::logFileBytes);
    std::vector<Stamp> rows;
    Records records(file, Records::whitespace);
    while (records.next()) {
        if (rows.empty() &&
            QChar::isLetter(static_cast<uchar>(records.text(0).empty() ? ' ' : records.text(0).front())))
            continue; // a title or a header
        if (records.size() > 1)
            throw InputError(records.place(1), "each line must hold one time, and nothing else");
        rows.push_back({records.number(0, "the time"), records.line(), rows.size()});
    }
    records.checkDecimalMarks();

    const bool isByNumber = rows.size() != frames.size();
    if (isByNumber && !std::ranges::all_of(
                          frames, [&](const auto& frame) { return frame.second < static_cast<double>(rows.size()); }))
        throw InputError({timesPath}, "it has " + countOf(rows.size(), "time") + " for " +
                                          countOf(frames.size(), "frame") + ", and none for " +
                                          QFileInfo(frames.back().first).fileName());
    if (isByNumber)
        notes << "times.txt has " + countOf(rows.size(), "time") + " for " + countOf(frames.size(), "frame") +
                     ", so each frame is timed by its number, counting from 0.";
    std::vector<Stamp> stamps;
    for (const auto& [path, number] : frames) {
        const Stamp& row = rows[isByNumber ? static_cast<std::size_t>(number) : stamps.size()];
        stamps.push_back({row.time, row.line, stamps.size()});
    }
    settleStamps(stamps, file, notes);
    // It is the rows that were swapped, and not the frames, whose numbers give their order.
    std::vector<std::size_t> kept;
    std::ranges::transform(stamps, std::back_inserter(kept), &Stamp::row);
    std::ranges::sort(kept);
    Footage footage;
    for (std::size_t i = 0; i < stamps.size(); ++i) {
        footage.times.push_back(stamps[i].time);
        footage.frames << frames[kept[i]].first;
    }
    return footage;
}

CameraSet setInFolder(const QDir& folder, const QString& source, const QString& calibration)
{
    return {.source = source,
            .givenCalibration = calibration,
            .folders = {folder.path()},
            .inertial = folder.filePath("imu.csv"),
            .inertialCalibration = folder.filePath("imu.yaml"),
            .truth = firstExisting({folder.filePath("groundtruth.txt"), folder.filePath("truth.tum")}),
            .isTruthOfCamera = folder.exists("groundtruth.txt")};
}

Recording readFrameFolder(const QDir& folder, const QString& calibration)
{
    Recording recording{.kind = "a folder of frames"};
    const NumberedFrames frames = numberedFrames(picturesOf(folder), recording.notes);
    const std::optional<double> ticks = ticksOfNames(frames);
    Footage footage;
    if (!ticks && folder.exists("times.txt")) {
        footage = timedFrames(frames, folder.filePath("times.txt"), recording.notes);
    } else {
        for (const auto& [path, number] : frames) {
            footage.frames << path;
            if (ticks)
                footage.times.push_back(number / *ticks);
        }
    }
    if (ticks)
        recording.notes << "The frames are timed by their names.";

    CameraSet set = setInFolder(folder, folder.path(), calibration);
    set.ownCalibration = firstExisting({folder.filePath("camera.yaml"), folder.filePath("calib.txt")});
    if (const QString name = QDir(folder.absolutePath()).dirName();
        name.contains(QRegularExpression("^image_0?[0-3]$")))
        set.cameraNumber = name.back().digitValue();
    const Calibration camera = calibrate(set, footage);
    if (footage.times.empty()) {
        footage.times = timesAtRate(frames, camera.rate.value_or(30), recording.notes);
        if (!camera.rate)
            recording.notes << QFileInfo(camera.file).fileName() +
                                   " has no rate_hz, so the frames are taken to come 30 a second.";
    }
    return assemble(set, camera, std::move(recording), std::move(footage));
}

} // namespace rhoscope
