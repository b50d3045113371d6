#include "camera_formats.h"

namespace rhoscope {

QString eurocRootOf(const QDir& folder)
{
    const bool isPart = folder.exists("sensor.yaml") || folder.exists("data.csv");
    for (const QString& root : {folder.filePath("mav0"), folder.path(), isPart ? folder.filePath("..") : folder.path()})
        if (QFileInfo::exists(root + "/cam0/data.csv") || QFileInfo::exists(root + "/cam0/sensor.yaml"))
            return QDir::cleanPath(root);
    return {};
}

Recording readEuroc(const QDir& root, const QString& calibration)
{
    // TUM-VI has this layout too, with its truth in mocap0 and its calibration in dso.
    CameraSet set{.source = root.filePath("cam0/data.csv"),
                  .givenCalibration = calibration,
                  .folders = {root.filePath("cam0"), root.path()},
                  .inertial = root.filePath("imu0/data.csv"),
                  .inertialCalibration = root.filePath("imu0/sensor.yaml"),
                  .truth = firstExisting(
                      {root.filePath("state_groundtruth_estimate0/data.csv"), root.filePath("mocap0/data.csv")})};
    if (QDir(root.absolutePath()).dirName() == "mav0")
        set.folders << QDir::cleanPath(root.filePath("..")) << QDir::cleanPath(root.filePath("../dso"));
    Recording recording{.kind = "a EuRoC log"};
    if (root.exists("cam1"))
        recording.notes << "Left out cam1: a run has one camera.";
    Footage footage = listedFrames(set.source, recording.notes);
    const Calibration camera = calibrate(set, footage);
    return assemble(set, camera, std::move(recording), std::move(footage));
}

} // namespace rhoscope
