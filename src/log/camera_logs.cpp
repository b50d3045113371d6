#include "camera_logs.h"

#include "calibration.h"
#include "euroc.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/csv.h"
#include "rhoscope/text/file.h"
#include "rhoscope/text/table.h"
#include "truth_files.h"

#include <QDir>
#include <QFileInfo>
#include <QHash>
#include <QRegularExpression>

namespace rhoscope {

namespace {

/// The first of them that exists, or an empty path.
QString firstExisting(const QStringList& paths)
{
    const auto found = std::ranges::find_if(paths, [](const QString& path) { return QFileInfo::exists(path); });
    return found == paths.end() ? QString() : *found;
}

/// With no inertial data to say which way is up, the camera is taken to start level and looking along x.
void mount(Footage& footage, const models::Pose3& mounting)
{
    footage.rig.mounting = mounting;
    footage.rig.start.rotation = models::forwardCamera() * mounting.rotation.transpose();
}

Calibration calibrate(Footage& footage, const QString& path)
{
    Calibration calibration = readCalibration(path);
    footage.calibrationFile = path;
    footage.rig.lens = calibration.lens;
    mount(footage, calibration.mounting);
    return calibration;
}

/// Faulty inertial data stop only the filters that need them.
Recording finishFootage(Recording recording, Footage footage, const QString& source, const QString& inertial,
                        const QString& inertialYaml)
{
    if (footage.times.empty() || footage.times.size() > limits::steps)
        throw InputError({source}, QString("it has %1, and a run takes from 1 to %2")
                                       .arg(countOf(footage.times.size(), "frame"), countOf(limits::steps, "step")));
    try {
        if (QFileInfo::exists(inertial)) {
            const bool stated = QFileInfo::exists(inertialYaml);
            const InertialCalibration calibration =
                stated ? readInertialCalibration(inertialYaml) : InertialCalibration();
            footage.inertial = readInertial(TextFile::open(inertial, limits::logFileBytes), footage.times);
            footage.rig.inertialNoise = calibration.noise;
            mount(footage, calibration.mounting.inverse() * footage.rig.mounting);
            if (!stated)
                recording.notes << "There is no " + inertialYaml +
                                       ", so the inertial noise is taken to be that of a common MEMS sensor.";
        }
    } catch (const InputError& error) {
        footage.rig.inertialFault = error.message();
        recording.notes << "Left out the inertial data: " + error.message() + '.';
    }
    recording.content = std::move(footage);
    return recording;
}

Recording readEuroc(const QDir& root)
{
    Footage footage;
    calibrate(footage, root.filePath("cam0/sensor.yaml"));
    const QString list = root.filePath("cam0/data.csv");
    readFrameList(TextFile::open(list, limits::logFileBytes), footage);
    Recording recording{.kind = "a EuRoC log"};
    if (const QString truth = root.filePath("state_groundtruth_estimate0/data.csv"); QFileInfo::exists(truth))
        recording.truth = readPoses(TextFile::open(truth, limits::logFileBytes));
    return finishFootage(std::move(recording), std::move(footage), list, root.filePath("imu0/data.csv"),
                         root.filePath("imu0/sensor.yaml"));
}

QFileInfoList picturesIn(const QDir& folder)
{
    return folder.entryInfoList({"*.png", "*.jpg", "*.jpeg", "*.pgm", "*.ppm", "*.bmp"}, QDir::Files, QDir::Name);
}

/// The last run of digits in its name.
qint64 frameNumber(const QFileInfo& file)
{
    static const QRegularExpression digits("(\\d+)\\D*$");
    return digits.match(file.completeBaseName()).captured(1).toLongLong();
}

Recording readFrameFolder(const QDir& folder)
{
    Footage footage;
    const Calibration calibration = calibrate(footage, folder.filePath("camera.yaml"));

    const QString inner =
        firstExisting({folder.filePath("frames"), folder.filePath("images"), folder.filePath("data"), folder.path()});
    QFileInfoList files = picturesIn(inner);

    std::ranges::stable_sort(files, {}, frameNumber);

    // Frames that are numbered one by one must have no number missing.
    const bool counted =
        files.size() > 2 && frameNumber(files.last()) - frameNumber(files.first()) < files.size() * 3 / 2;
    for (qsizetype i = 0; i < files.size(); ++i) {
        if (counted && i > 0 && frameNumber(files[i]) > frameNumber(files[i - 1]) + 1)
            throw InputError(
                {inner},
                QString("a frame is missing between %1 and %2").arg(files[i - 1].fileName(), files[i].fileName()));
        footage.frames << files[i].filePath();
        footage.times.push_back(static_cast<double>(i) / calibration.rate.value_or(30));
    }
    Recording recording{.kind = "a folder of frames"};
    if (!calibration.rate)
        recording.notes << "camera.yaml has no rate_hz, so the frames are taken to come 30 a second.";
    return finishFootage(std::move(recording), std::move(footage), inner, folder.filePath("imu.csv"),
                         folder.filePath("imu.yaml"));
}

enum TrackColumn { TrackTime, TrackId, TrackU, TrackV };

Table trackTable(const TextFile& file)
{
    return {file,
            {{.names = {"time", "t", "timestamp"}, .quantity = Dimension::Time},
             {.names = {"id", "track", "name"}},
             {.names = {"u"}, .quantity = Dimension::Pixel},
             {.names = {"v"}, .quantity = Dimension::Pixel}},
            "a table of tracks"};
}

QString stemOf(const QString& path)
{
    return QFileInfo(path).dir().filePath(QFileInfo(path).completeBaseName());
}

Recording readTrackTable(const QString& path)
{
    const QDir folder = QFileInfo(path).dir();
    const QString stem = stemOf(path);
    const QString yaml =
        firstExisting({stem + ".yaml", folder.filePath("camera.yaml"), folder.filePath("sensor.yaml")});
    if (yaml.isEmpty())
        throw InputError({path}, "a table of tracks needs its calibration beside it, as camera.yaml or " +
                                     QFileInfo(stem).fileName() + ".yaml");
    Footage footage;
    const models::Lens lens = calibrate(footage, yaml).lens;

    const TextFile file = TextFile::open(path, limits::logFileBytes);
    Table table = trackTable(file);
    QHash<QString, LandmarkId> ids;
    std::map<double, std::vector<api::Pixel>> frames;
    while (table.next()) {
        const QString name = table.text(TrackId);
        if (name.isEmpty())
            throw InputError(table.place(TrackId), "the id is empty");
        const LandmarkId id = ids.value(name, static_cast<LandmarkId>(ids.size()));
        if (id == ids.size()) {
            ids[name] = id;
            footage.tracks.names << name;
        }
        const Eigen::Vector2d pixel{table.number(TrackU), table.number(TrackV)};
        if (!lens.contains(pixel, -10))
            throw InputError(table.place(TrackU),
                             QString("the pixel (%1, %2) is outside the image, which %3 says is %4 by %5")
                                 .arg(exactText(pixel.x()), exactText(pixel.y()), yaml, QString::number(lens.size.x()),
                                      QString::number(lens.size.y())));
        std::vector<api::Pixel>& frame = frames[table.number(TrackTime)];
        if (std::ranges::count(frame, id, &api::Pixel::landmark) > 0)
            throw InputError(table.place(TrackId), "the track " + quoted(name) + " has two pixels at this time");
        frame.push_back({id, {pixel.x(), pixel.y()}});
    }
    for (auto& [time, pixels] : frames) {
        footage.times.push_back(time);
        footage.tracks.byFrame.push_back(std::move(pixels));
    }
    Recording recording{.kind = "a table of tracks"};
    for (const QString& heading : table.otherHeadings())
        recording.notes << "Left out the column " + quoted(heading) + '.';
    const QString inertial = QFileInfo::exists(stem + "-imu.csv") ? stem + "-imu" : folder.filePath("imu");
    return finishFootage(std::move(recording), std::move(footage), path, inertial + ".csv", inertial + ".yaml");
}

bool isTrackTable(const QString& path)
{
    try {
        trackTable(TextFile::top(path));
        return true;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

std::optional<Recording> readCameraLog(const QString& path)
{
    const QFileInfo file(path);
    const QDir folder = file.isDir() ? QDir(path) : file.dir();
    if (!file.isDir() && !QStringList{"camera.yaml", "sensor.yaml", "data.csv"}.contains(file.fileName()))
        return isTrackTable(path) ? std::optional(readTrackTable(path)) : std::nullopt;
    if (!file.exists())
        return std::nullopt;

    const bool isPart = folder.exists("sensor.yaml");
    for (const QString& root : {folder.filePath("mav0"), folder.path(), isPart ? folder.filePath("..") : folder.path()})
        if (QFileInfo::exists(root + "/cam0"))
            return readEuroc(QDir::cleanPath(root));
    if (file.fileName() == "data.csv")
        return isTrackTable(path) ? std::optional(readTrackTable(path)) : std::nullopt;
    if (folder.exists("tracks.csv") && !folder.exists("frames") && picturesIn(folder).isEmpty())
        return readTrackTable(folder.filePath("tracks.csv"));
    if (folder.exists("camera.yaml"))
        return readFrameFolder(folder);
    if (picturesIn(folder).size() + picturesIn(folder.filePath("frames")).size() < 10 || folder.exists("odometry.csv"))
        return std::nullopt;
    if (folder.exists("../camera.yaml"))
        return readFrameFolder(QDir::cleanPath(folder.filePath("..")));
    throw InputError({path}, "this folder holds frames, but no camera.yaml with their calibration");
}

void writeTracks(const QString& path, const Log& log)
{
    QString tracks = "time,id,u,v\n";
    QString inertial = "#time [s],wx [rad/s],wy [rad/s],wz [rad/s],ax [m/s^2],ay [m/s^2],az [m/s^2]\n";
    for (std::size_t index = 0; index < log.size(); ++index) {
        const api::Step step = log.step(index);
        for (const api::Pixel& pixel : step.pixels)
            tracks += QStringList{exactText(step.time), csvCell(log.name(pixel.landmark)), exactText(pixel.position[0]),
                                  exactText(pixel.position[1])}
                          .join(',') +
                      '\n';
        for (const api::InertialSample& sample : step.inertial) {
            inertial += QString::number(sample.time, 'f', 9);
            for (const auto& vector : {sample.angularRate, sample.specificForce})
                for (const double value : vector)
                    inertial += ',' + exactText(value);
            inertial += '\n';
        }
    }
    const QString stem = stemOf(path);
    const QByteArray yaml = toYaml(*log.camera);
    if (QFileInfo::exists(stem + ".yaml") && !QFileInfo::exists(path))
        throw InputError({stem + ".yaml"},
                         "the calibration of the tracks would replace this file; give the table another name");
    writeFile(path, tracks.toUtf8());
    writeFile(stem + ".yaml", yaml);
    if (const std::optional<api::InertialNoise>& noise = log.camera->inertialNoise) {
        constexpr double least = 1e-9;
        writeFile(stem + "-imu.csv", inertial.toUtf8());
        writeFile(stem + "-imu.yaml", QString("accelerometer_noise_density: %1\ngyroscope_noise_density: "
                                              "%2\naccelerometer_random_walk: %3\ngyroscope_random_walk: %4\n")
                                          .arg(exactText(std::max(noise->accelerometer, least)),
                                               exactText(std::max(noise->gyroscope, least)),
                                               exactText(std::max(noise->accelerometerBiasWalk, least)),
                                               exactText(std::max(noise->gyroscopeBiasWalk, least)))
                                          .toUtf8());
    }
}

} // namespace rhoscope
