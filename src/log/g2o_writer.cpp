#include "rhoscope/log/g2o_writer.h"

#include "noisy_motion.h"
#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/log/graph_reader.h"
#include "rhoscope/models/angle.h"

#include <Eigen/Cholesky>

namespace rhoscope {
namespace {

/// Two controls give three numbers, so a vehicle's covariance is singular and has no inverse. This much of its largest
/// variance is added to each: too little to change a run, and enough for the inverse to keep seven digits.
constexpr double varianceFloor = 1e-9;
constexpr double smallestVariance = 1e-20;

/// How far along its first ray a landmark with no known position is put.
constexpr double guessedRange = 10;

/// In the frame after the turn, where g2o takes its error.
Eigen::Matrix3d informationOf(const api::Odometry& odometry)
{
    const Eigen::Matrix3d turn = turnOfErrors(odometry.motion[2]);
    Eigen::Matrix3d covariance = turn.transpose() * Eigen::Matrix3d(odometry.covariance.data()) * turn;
    covariance.diagonal().array() += std::max(varianceFloor * covariance.diagonal().maxCoeff(), smallestVariance);
    return covariance.ldlt().solve(Eigen::Matrix3d::Identity());
}

void writeLine(QByteArray& out, const char* word, std::initializer_list<std::size_t> ids,
               std::initializer_list<double> values)
{
    out += word;
    for (const std::size_t id : ids)
        out += ' ' + QByteArray::number(static_cast<qulonglong>(id));
    for (const double value : values)
        out += ' ' + exactText(value).toLatin1();
    out += '\n';
}

} // namespace

QByteArray toG2o(const Log& log)
{
    if (log.camera)
        throw InputError("a g2o log holds odometry and bearings, and a camera gives neither; write its tracks as .csv");
    const Truth truth = log.truth.sharesFrame ? log.truth : Truth();
    // The reader tells our earlier graphs by their first line, so this one must not go back to it.
    QByteArray out = "# Odometry and bearings, with information as g2o defines it. The vertices are ";
    out += truth.isKnown() ? "the truth.\n" : "a first guess.\n";
    if (log.sensorOffset != 0)
        out += (fromUtf8(sensorOffsetComment) + exactText(log.sensorOffset) + '\n').toLatin1();

    const std::vector<Pose2> reckoned = deadReckon(log);
    std::vector<bool> declared(static_cast<std::size_t>(log.landmarkNames.size()));
    for (std::size_t index = 0; index < log.size(); ++index) {
        const api::Step step = log.step(index);
        const Pose2 pose = truth.pose(index).value_or(reckoned[index]);
        writeLine(out, "VERTEX_SE2", {index}, {pose.position.x(), pose.position.y(), pose.heading});
        if (step.odometry) {
            const auto& [dx, dy, turn] = step.odometry->motion;
            const Eigen::Matrix3d I = informationOf(*step.odometry);
            writeLine(out, "EDGE_SE2", {index - 1, index},
                      {dx, dy, turn, I(0, 0), I(0, 1), I(0, 2), I(1, 1), I(1, 2), I(2, 2)});
        }
        for (const api::Bearing& bearing : step.bearings) {
            const std::size_t id = log.size() + bearing.landmark;
            if (!declared[bearing.landmark]) {
                declared[bearing.landmark] = true;
                const Eigen::Vector2d guess = pose.transform(guessedRange * models::unitVector(bearing.angle));
                const Eigen::Vector2d position = truth.landmark(bearing.landmark).value_or(guess);
                out += QString("# landmark %1 is %2\n").arg(id).arg(log.name(bearing.landmark).simplified()).toUtf8();
                writeLine(out, "VERTEX_XY", {id}, {position.x(), position.y()});
            }
            writeLine(out, "EDGE_BEARING_SE2_XY", {index, id}, {bearing.angle, 1 / bearing.variance});
        }
    }
    return out;
}

} // namespace rhoscope
