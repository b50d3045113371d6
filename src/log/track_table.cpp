#include "camera_formats.h"
#include "camera_logs.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/csv.h"
#include "rhoscope/text/file.h"
#include "rhoscope/text/table.h"

#include <QFile>
#include <QHash>

namespace rhoscope {

namespace {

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

} // namespace

bool isTrackTable(const QString& path)
{
    try {
        trackTable(TextFile::top(path));
        return true;
    } catch (const InputError&) {
        return false;
    }
}

Recording readTrackTable(const QString& path, const QString& calibration)
{
    const QDir folder = QFileInfo(path).dir();
    const QString stem = stemOf(path);
    const QString inertial = QFileInfo::exists(stem + "-imu.csv") ? stem + "-imu" : folder.filePath("imu");
    const bool isAlone = QFileInfo(stem).fileName() == "tracks";
    const CameraSet set{.source = path,
                        .givenCalibration = calibration,
                        .ownCalibration = firstExisting({stem + ".yaml", stem + ".yml", stem + ".xml"}),
                        .folders = {folder.path()},
                        .inertial = inertial + ".csv",
                        .inertialCalibration = inertial + ".yaml",
                        .truth =
                            firstExisting({stem + "-truth.tum", isAlone ? folder.filePath("truth.tum") : QString()})};
    Footage footage;
    const Calibration camera = calibrate(set, footage);
    models::Lens& lens = footage.rig.lens;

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
        if (camera.isSizeGuessed)
            lens.size = lens.size.cwiseMax((pixel.array() + 1).ceil().max(0).min(16384).cast<int>().matrix());
        if (!lens.contains(pixel, -10))
            throw InputError(table.place(TrackU),
                             QString("the pixel (%1, %2) is outside the image, which %3 says is %4 by %5")
                                 .arg(exactText(pixel.x()), exactText(pixel.y()), footage.calibrationFile,
                                      QString::number(lens.size.x()), QString::number(lens.size.y())));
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
    recording.notes = table.notes();
    for (const QString& heading : table.otherHeadings())
        recording.notes << "Left out the column " + quoted(heading) + '.';
    requireSightings(footage.tracks, path);
    if (camera.isSizeGuessed)
        recording.notes << QString("The calibration states no size, so the image is taken to be %1 by %2.")
                               .arg(lens.size.x())
                               .arg(lens.size.y());
    return assemble(set, camera, std::move(recording), std::move(footage));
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
        if (!noise->isStated) {
            QFile::remove(stem + "-imu.yaml"); // that of an earlier table would be read as this one's
            return;
        }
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
