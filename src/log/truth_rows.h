#pragma once

#include "rhoscope/core/error.h"
#include "trajectory.h"

namespace rhoscope {

/// Makes a trajectory of the rows of any file of truth, and puts up with what trackers and loggers do to them.
class TruthRows {
public:
    explicit TruthRows(const QString& file) : file_(file) {}

    /// `line` is for messages.
    void add(const TimedPose& sample, std::size_t line);
    /// Without a quaternion's direction, which trackers write when they have lost the body.
    void addUnturned(const TimedPose& sample, std::size_t line);
    /// A row that says of itself that it holds no pose.
    void addMissing() { ++missing_; }

    /// With rising times in seconds, no dropouts, and a note on each change. A time whose unit was stated is taken as
    /// it is. Throws InputError.
    Trajectory finish(bool unitIsStated = false);

private:
    struct TruthRow {
        TimedPose sample;
        std::size_t line;
        bool unturned;
    };

    void dropZeros();
    void sort(QStringList& notes);
    void convertTimes(QStringList& notes);
    QString name() const;

    QString file_;
    std::vector<TruthRow> rows_;
    std::size_t missing_ = 0;
};

} // namespace rhoscope
