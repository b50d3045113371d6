#pragma once

#include "camera_set.h"

#include <QDir>

// The kinds of camera log, each in a file of its own. `calibration` is the user's, or empty. Readers throw InputError.
namespace rhoscope {

/// The folder with cam0 that this one is, holds or is a part of. Empty if there is none.
QString eurocRootOf(const QDir& folder);
Recording readEuroc(const QDir& root, const QString& calibration);

/// This folder if it is a sequence of KITTI's odometry set, and otherwise those below it.
QStringList kittiSequencesIn(const QDir& folder);
/// `pictures` is the folder of one of its cameras, or empty for the first.
Recording readKitti(const QDir& sequence, const QString& pictures, const QString& calibration);

/// Rows with a time and the name of a picture, as TUM RGB-D and the RPG sets have.
bool isFrameList(const QString& path);
/// The times and the paths.
Footage listedFrames(const QString& path, QStringList& notes);
Recording readFrameList(const QString& path, const QString& calibration);

QStringList picturePatterns();
/// In the folder itself, or in frames, images, data or rgb.
QFileInfoList picturesOf(const QDir& folder);
/// In the order of the numbers in their names, with the last of those. Pictures named unlike most are left out.
std::vector<std::pair<QString, double>> numberedFrames(const QFileInfoList& pictures, QStringList& notes);
/// Times the frames by a file with a time for each, in order or by the frame's number.
Footage timedFrames(const std::vector<std::pair<QString, double>>& frames, const QString& timesPath,
                    QStringList& notes);
Recording readFrameFolder(const QDir& folder, const QString& calibration);

/// The usual names of what lies beside frames: imu.csv, imu.yaml, and groundtruth.txt or truth.tum.
CameraSet setInFolder(const QDir& folder, const QString& source, const QString& calibration);

bool isTrackTable(const QString& path);
Recording readTrackTable(const QString& path, const QString& calibration);

} // namespace rhoscope
