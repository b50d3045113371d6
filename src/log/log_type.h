#pragma once

#include "rhoscope/api/estimate.h"
#include "rhoscope/models/rigid_fit.h"

#include <QString>

#include <chrono>
#include <optional>
#include <vector>

namespace rhoscope {

class Log;
struct TimedPose;

/// Position and then attitude, about the world's axes, as in the covariance of api::PoseBelief.
using PoseVector = Eigen::Matrix<double, 6, 1>;

/// A sighting of any sensor, as a direction.
struct SeenRay {
    api::LandmarkId landmark;
    Eigen::Vector3d direction; ///< of length one, in the body's frame
    double sigma;              ///< in radians
};

/// The best fit of estimated positions to true ones.
struct Alignment {
    models::Similarity toTruth;
    double ate;
    std::optional<double> scale; ///< the estimate's size over the truth's, if that is something that it can get wrong
};

/// All that differs between kinds of log when a filter is hosted, recorded and judged. Log::type() chooses one, and
/// nothing in those three folders asks which. A further kind is a further subclass.
class LogType {
public:
    struct Traits {
        QString name;           ///< in a plugin's metadata
        QString adjective;      ///< "this log is ..."
        QString sighting;       ///< "bearing"
        QString measuredNumber; ///< of which a sighting has one or more
        QString neesSubject;    ///< "pose"
        QString defaultFilter;  ///< for a recorded log
        int dimensions;
        std::array<std::size_t, 3> neesAxes; ///< of a PoseVector
        std::vector<int> plottedAxes;
        /// Whether recorded truth is moved to the frame of a run to be shown. If not, the run is shown in the truth's.
        bool movesTruth;
        std::chrono::milliseconds checkpointSpacing;
        std::size_t checkpointBytes;
    };

    static const LogType& planar();
    static const LogType& camera();

    virtual const Traits& traits() const = 0;

    /// What a filter is told before the first step, but for its parameters. It may point into `log` and `storage`.
    virtual api::Setup setup(const Log& log, api::Camera& storage) const = 0;
    /// Why the inertial data that came with the log cannot be used. Empty if they can, or there are none.
    virtual QString inertialFault(const Log& log) const = 0;

    /// In the body's frame.
    virtual models::Pose3 sensorOnBody(const Log& log) const = 0;
    /// Where a body is on a map, and which way its sensor looks.
    virtual models::Pose2 fromAbove(const Log& log, const api::Pose& body) const = 0;
    virtual std::vector<SeenRay> rays(const Log& log, std::size_t step) const = 0;

    /// As much of a sample of the truth as a filter of such a log can know.
    virtual models::Pose3 trueBody(const TimedPose& sample) const = 0;
    /// For points in columns. Empty if they are too few.
    virtual std::optional<Alignment> align(const Eigen::Matrix3Xd& estimated, const Eigen::Matrix3Xd& truth,
                                           bool knowsScale) const = 0;
    /// The estimate less the truth.
    virtual PoseVector error(const models::Pose3& estimate, const models::Pose3& truth) const = 0;

protected:
    ~LogType() = default;
};

} // namespace rhoscope
