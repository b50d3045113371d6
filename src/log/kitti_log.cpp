#include "camera_formats.h"

namespace rhoscope {

namespace {

QStringList kittiCameras(const QDir& sequence)
{
    return sequence.entryList({"image_[0-3]"}, QDir::Dirs, QDir::Name);
}

bool isKittiSequence(const QDir& folder)
{
    return (folder.exists("times.txt") || folder.exists("calib.txt")) && !kittiCameras(folder).isEmpty();
}

} // namespace

QStringList kittiSequencesIn(const QDir& folder)
{
    if (isKittiSequence(folder))
        return {folder.path()};
    // As far down as downloads/data_odometry_gray/dataset/sequences/06, and never through a whole disk.
    constexpr int deepest = 5;
    constexpr qsizetype widest = 500;
    QStringList level{folder.path()};
    QStringList found;
    for (int depth = 0; depth < deepest && found.isEmpty(); ++depth) {
        QStringList below;
        for (const QDir parent : level.mid(0, widest))
            for (const QString& name : parent.entryList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Name).mid(0, widest))
                (isKittiSequence(parent.filePath(name)) ? found : below) << parent.filePath(name);
        level = below;
    }
    return found;
}

Recording readKitti(const QDir& sequence, const QString& pictures, const QString& calibration)
{
    QStringList cameras = kittiCameras(sequence);
    const QString taken = cameras.takeAt(std::max<qsizetype>(0, cameras.indexOf(pictures)));
    const QString name = QDir(sequence.absolutePath()).dirName();
    const auto near = [&](const QString& path) { return QDir::cleanPath(sequence.filePath(path)); };

    // Every sequence begins at time zero, so inertial data above several of them could be any one's.
    const QDir parent(near(".."));
    const bool isOnlyOne = QDir(parent.absolutePath()).dirName() == "sequences" && kittiSequencesIn(parent).size() == 1;
    const QString inertial = near(isOnlyOne && !sequence.exists("imu.csv") ? "../../imu" : "imu");
    CameraSet set{.source = sequence.path(),
                  .givenCalibration = calibration,
                  .ownCalibration = firstExisting({near("camera.yaml"), near("calib.txt")}),
                  .folders = {sequence.path()},
                  .cameraNumber = taken.back().digitValue(),
                  .inertial = inertial + ".csv",
                  .inertialCalibration = inertial + ".yaml",
                  .truth = firstExisting({near("../../poses/" + name + ".txt"), near("../poses/" + name + ".txt"),
                                          near("poses.txt"), near(name + ".txt"),
                                          near("../../../../data_odometry_poses/dataset/poses/" + name + ".txt")}),
                  .isTruthOfCamera = true};

    Recording recording{.kind = "KITTI sequence " + name};
    if (!cameras.isEmpty())
        recording.notes << "Took " + taken + ", and left out " + listOf(cameras, "and") + '.';
    if (set.cameraNumber != 0 && !set.truth.isEmpty())
        recording.notes << "The true poses are those of camera 0, which sits beside this one.";
    const auto frames = numberedFrames(picturesOf(sequence.filePath(taken)), recording.notes);
    if (frames.empty())
        throw InputError({sequence.filePath(taken)}, "this folder holds no frames");
    Footage footage = timedFrames(frames, near("times.txt"), recording.notes);
    // The poses are by frame number.
    auto frame = frames.begin();
    for (const QString& path : footage.frames) {
        frame = std::ranges::find(frame, frames.end(), path, &std::pair<QString, double>::first);
        if (frame == frames.end())
            throw InputError({near("times.txt")}, "its times must rise with the numbers of the frames");
        set.frameNumbers.push_back(static_cast<std::size_t>(std::min(frame->second, 1e15)));
    }
    const Calibration camera = calibrate(set, footage);
    return assemble(set, camera, std::move(recording), std::move(footage));
}

} // namespace rhoscope
