#include "camera_set.h"

#include "calibration_keys.h"
#include "formats.h"
#include "inertial_table.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"

#include <QDir>
#include <QImageReader>

namespace rhoscope {

namespace {

QString shortName(const QString& path)
{
    return QFileInfo(path).fileName();
}

/// Those of the first folder that has any.
QStringList calibrationsIn(const QStringList& folders, CalibrationKind kind)
{
    constexpr qsizetype mostTried = 50;
    QStringList found;
    for (const QDir folder : folders) {
        const QStringList patterns{"*.yaml", "*.yml", "*.xml", "*cal*.txt", "cam*.txt", "intrinsics.txt"};
        for (const QFileInfo& file : folder.entryInfoList(patterns, QDir::Files, QDir::Name).mid(0, mostTried))
            // One that is named after a table belongs to that table.
            if (!folder.exists(file.completeBaseName() + ".csv") && calibrationKindOf(file.filePath()) == kind)
                found << file.filePath();
        if (!found.isEmpty())
            break;
    }
    return found;
}

QString ownCalibrationOf(const CameraSet& set, QStringList& notes)
{
    if (QFileInfo::exists(set.ownCalibration))
        return set.ownCalibration;
    for (const QDir folder : set.folders) {
        for (const char* name : {"camera.yaml", "sensor.yaml", "calib.txt"})
            if (folder.exists(name))
                return folder.filePath(name);
        const QStringList found = calibrationsIn({folder.path()}, CalibrationKind::Lens);
        if (found.size() > 1) {
            QStringList names;
            std::ranges::transform(found, std::back_inserter(names), shortName);
            throw MissingCalibration(set.source, "its calibration could be " + listOf(names));
        }
        if (!found.isEmpty()) {
            notes << "Took the calibration from " + found.first() + '.';
            return found.first();
        }
    }
    // A file that is too damaged to tell its kind may be the one.
    for (const QDir folder : set.folders) {
        for (const QString& name : folder.entryList({"*.yaml", "*.yml", "*.xml"}, QDir::Files).mid(0, 10)) {
            try {
                const CalibrationKeys keys(folder.filePath(name));
            } catch (const InputError& error) {
                throw MissingCalibration(set.source,
                                         "it has no calibration that can be read (" + error.message() + ')');
            }
        }
    }
    throw MissingCalibration(set.source, "this camera log has no calibration beside it, such as a camera.yaml");
}

void adoptMounting(Calibration& camera, const Calibration& other)
{
    camera.mounting = other.mounting;
    camera.isOnInertialSensor = other.isOnInertialSensor;
    if (camera.timeShift == 0)
        camera.timeShift = other.timeShift;
}

/// What the given calibration does not state stays as the log's own has it.
Calibration overridden(const CameraSet& set, const CameraHint& hint)
{
    Calibration given = readCalibration(set.givenCalibration, hint);
    Calibration own;
    try {
        QStringList found;
        own = readCalibration(ownCalibrationOf(set, found), hint);
    } catch (const InputError&) {
        if (given.lens)
            return given;
        throw;
    }
    if (!given.lens) {
        given.notes << shortName(given.file) + " has no lens, so that of " + shortName(own.file) + " stays."
                    << own.notes;
        given.lens = own.lens;
        given.isSizeGuessed = own.isSizeGuessed;
    }
    if (!given.mounting && own.mounting) {
        given.notes << shortName(given.file) + " has no mounting, so that of " + shortName(own.file) + " stays.";
        adoptMounting(given, own);
    }
    given.rate = given.rate ? given.rate : own.rate;
    if (!given.noise && !QFileInfo::exists(set.inertialCalibration)) {
        given.noise = own.noise;
        given.isNoisePerSample = own.isNoisePerSample;
    }
    return given;
}

/// The one file of that kind in those folders.
std::optional<Calibration> siblingOf(const QStringList& folders, CalibrationKind kind, QStringList& notes)
{
    const QStringList found = calibrationsIn(folders, kind);
    if (found.size() != 1)
        return std::nullopt;
    Calibration sibling = readCalibration(found.first());
    notes << QString("Took the %1 from %2.")
                 .arg(kind == CalibrationKind::Inertial ? "inertial noise" : "mounting", found.first())
          << sibling.notes;
    return sibling;
}

/// The user's file comes first, with the other half of a Kalibr pair; then the log's own.
Calibration inertialCalibrationOf(const CameraSet& set, const Calibration& camera, QStringList& notes)
{
    const QString beside = QFileInfo(camera.file).path();
    std::optional<Calibration> stated;
    if (!set.givenCalibration.isEmpty() && camera.noise)
        stated = camera;
    else if (!set.givenCalibration.isEmpty() && camera.isOnInertialSensor)
        stated = siblingOf({beside}, CalibrationKind::Inertial, notes);

    if (QFileInfo::exists(set.inertialCalibration) && !(stated && camera.isOnInertialSensor)) {
        const Calibration own = readCalibration(set.inertialCalibration);
        if (!own.noise)
            throw InputError({own.file}, "the key accelerometer_noise_density is missing");
        notes << own.notes;
        stated = stated.value_or(own);
        stated->inertialMounting = own.inertialMounting;
    }
    if (!stated)
        stated = camera.noise ? camera
                              : siblingOf({beside, QFileInfo(set.inertial).path()}, CalibrationKind::Inertial, notes);
    if (stated)
        return *stated;
    notes
        << "There is no " + set.inertialCalibration +
               ", so the inertial noise is left to the filter to estimate, or to take as that of a common MEMS sensor.";
    return {.noise = api::InertialNoise{2e-3, 1.7e-4, 3e-3, 2e-5, false}};
}

/// Changes nothing if it throws.
void addInertialData(const CameraSet& set, Calibration& settled, Footage& footage, QStringList& allNotes)
{
    QStringList notes;
    Calibration camera = settled;
    const Calibration sensor = inertialCalibrationOf(set, camera, notes);
    if (!camera.mounting) {
        const QStringList folders{QFileInfo(camera.file).path(), QFileInfo(set.inertial).path()};
        adoptMounting(camera, sensor.mounting
                                  ? sensor
                                  : siblingOf(folders, CalibrationKind::Mounting, notes).value_or(Calibration()));
    }
    if (camera.timeShift == 0)
        camera.timeShift = sensor.timeShift;
    InertialTable table =
        readInertialTable(TextFile::open(set.inertial, limits::logFileBytes), footage.times, camera.timeShift);
    if (camera.timeShift != 0)
        notes << "Applied the time shift: the inertial clock is the camera's plus " + withUnit(camera.timeShift, "s") +
                     '.';

    api::InertialNoise noise = sensor.noise.value();
    if (sensor.isNoisePerSample) {
        for (double* sigma :
             {&noise.accelerometer, &noise.gyroscope, &noise.accelerometerBiasWalk, &noise.gyroscopeBiasWalk})
            *sigma *= std::sqrt(table.interval);
        notes << "The noise in " + shortName(sensor.file) + " is taken as VINS takes it, for one sample of " +
                     withUnit(table.interval, "s") + '.';
    }
    if (!camera.mounting)
        notes << shortName(camera.file) +
                     " states no mounting (T_BS or T_cam_imu), so the camera is taken to sit on the "
                     "inertial sensor, upright and looking along x. If it does not, inertial results are wrong.";
    if (!camera.isOnInertialSensor)
        camera.mounting = sensor.inertialMounting.inverse() *
                          camera.mounting.value_or(models::Pose3{Eigen::Vector3d::Zero(), models::forwardCamera()});
    settled = camera;
    footage.inertial = std::move(table.samples);
    footage.rig.inertialNoise = noise;
    allNotes << table.notes << notes;
}

Trajectory ownTruthOf(const CameraSet& set, const Footage& footage)
{
    Trajectory truth = readTruth(set.truth);
    truth.isOfSensor = truth.isOfSensor || set.isTruthOfCamera;
    if (truth.isByFrame && !set.frameNumbers.empty()) {
        if (truth.samples.size() != footage.times.size())
            truth.notes << shortName(set.truth) + " has " + countOf(truth.samples.size(), "pose") + " for " +
                               countOf(footage.times.size(), "frame") + ", and is matched by their numbers.";
        std::vector<TimedPose> timed;
        for (std::size_t i = 0; i < footage.times.size(); ++i)
            if (set.frameNumbers[i] < truth.samples.size())
                timed.emplace_back(truth.samples[set.frameNumbers[i]]).time = footage.times[i];
        if (timed.empty())
            throw InputError({set.truth}, "it has no pose for any of these frames");
        truth.samples = std::move(timed);
        truth.isByFrame = false;
    }
    // A truth that does not fit the frames would otherwise stop every run.
    truthFrom(truth, footage.toLog({{}, std::vector<std::vector<api::Pixel>>(footage.times.size())}, 1));
    return truth;
}

} // namespace

QString firstExisting(const QStringList& paths)
{
    const auto found = std::ranges::find_if(paths, [](const QString& path) { return QFileInfo::exists(path); });
    return found == paths.end() ? QString() : *found;
}

Calibration calibrate(const CameraSet& set, Footage& footage)
{
    CameraHint hint{.number = set.cameraNumber};
    if (!footage.frames.isEmpty()) {
        QImageReader reader(footage.frames.first());
        reader.setDecideFormatFromContent(true);
        const QSize size = reader.size();
        if (size.isEmpty())
            throw InputError({footage.frames.first()},
                             "this picture cannot be read: " + reader.errorString().toLower());
        if (std::min(size.width(), size.height()) < 16)
            throw InputError({footage.frames.first()}, "this frame is too small; each side needs 16 pixels");
        hint.size = Eigen::Vector2i(size.width(), size.height());
    }
    QStringList notes;
    Calibration camera =
        set.givenCalibration.isEmpty() ? readCalibration(ownCalibrationOf(set, notes), hint) : overridden(set, hint);
    if (!camera.lens)
        throw MissingCalibration(set.source,
                                 camera.file + " has no intrinsics, so this camera log has no calibration of its lens");
    camera.notes = notes + camera.notes;
    footage.calibrationFile = camera.file;
    footage.rig.lens = *camera.lens;
    return camera;
}

Recording assemble(const CameraSet& set, Calibration camera, Recording recording, Footage footage)
{
    if (footage.times.empty() || footage.times.size() > limits::steps)
        throw InputError({set.source},
                         QString("it has %1, and a run takes from 1 to %2")
                             .arg(countOf(footage.times.size(), "frame"), countOf(limits::steps, "step")));
    QStringList& notes = recording.notes;
    notes << camera.notes;
    try {
        if (QFileInfo::exists(set.inertial))
            addInertialData(set, camera, footage, notes);
    } catch (const InputError& error) {
        footage.rig.inertialFault = error.message();
        notes << "Left out the inertial data: " + error.message() + '.';
    }
    try {
        if (QFileInfo::exists(set.truth)) {
            recording.truth = ownTruthOf(set, footage);
            notes << recording.truth->notes;
        }
    } catch (const InputError& error) {
        notes << "Left out the truth: " + error.message() + '.';
    }
    if (footage.inertial.empty() && camera.timeShift != 0)
        notes << "Left out the time shift, since there are no inertial data.";
    if (!camera.mounting && recording.truth && recording.truth->isOfSensor)
        notes << shortName(camera.file) + " states no mounting, and " + shortName(set.truth) +
                     " is taken to hold the camera's own poses.";
    else if (!camera.mounting)
        notes << shortName(camera.file) +
                     " states no mounting, so the body is the camera, with x along its axis and z up.";

    // With no inertial data to say which way is up, the camera is taken to start level and looking along x.
    footage.rig.mounting = camera.mounting.value_or(models::Pose3{Eigen::Vector3d::Zero(), models::forwardCamera()});
    footage.rig.start.rotation = models::forwardCamera() * footage.rig.mounting.rotation.transpose();
    notes.removeDuplicates();
    recording.content = std::move(footage);
    return recording;
}

} // namespace rhoscope
