#pragma once

#include "recording.h"
#include "rhoscope/core/error.h"

#include <unordered_map>

namespace rhoscope {

/// Gathers the rows of a drive from any format, and refuses what cannot be one.
class DriveBuilder {
public:
    /// The places are asked for only by an error.
    using Where = std::function<Place()>;

    explicit DriveBuilder(bool steers) { drive_.steers = steers; }

    void addControl(const Drive::Control& control, const Where& time, const Where& turning);
    void addSighting(double seconds, std::string_view name, double bearing, const Where& time, const Where& angle);

    /// Throws InputError if either file holds nothing, or if they share no time.
    Recording finish(const QString& odometryFile, const QString& sightingFile);

private:
    void keepSightingsDuringOdometry(const QString& sightingFile, QStringList& notes);
    void numberLandmarksByName();

    Drive drive_;
    std::unordered_map<std::string, LandmarkId> ids_;
    std::size_t steps_ = 0;
};

/// Throws InputError if `time` lies before `previous`, or is too large to be in seconds.
void checkTime(double time, std::optional<double> previous, const DriveBuilder::Where& where);

/// "7" for "7.0", as a spreadsheet or a script may write an id. Any other name stays as it is.
QString landmarkName(std::string_view text);

} // namespace rhoscope
