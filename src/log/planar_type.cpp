#include "log_type.h"
#include "rhoscope/models/angle.h"
#include "trajectory.h"

namespace rhoscope {

namespace {

/// Odometry and bearings, in z = 0.
class PlanarType final : public LogType {
public:
    const Traits& traits() const override { return traits_; }

    api::Setup setup(const Log& log, api::Camera& /*storage*/) const override
    {
        return {.kind = api::LogKind::Planar,
                .start = {{log.start.position.x(), log.start.position.y(), 0}, {0, 0, log.start.heading}},
                .sensor = {{log.sensorOffset, 0, 0}}};
    }

    QString inertialFault(const Log& /*log*/) const override { return {}; }

    models::Pose3 sensorOnBody(const Log& log) const override { return {{log.sensorOffset, 0, 0}}; }

    Pose2 fromAbove(const Log& /*log*/, const api::Pose& body) const override
    {
        return {{body.position[0], body.position[1]}, body.rotation[2]};
    }

    std::vector<SeenRay> rays(const Log& log, std::size_t step) const override
    {
        std::vector<SeenRay> seen;
        for (const auto& [landmark, angle, variance] : log.step(step).bearings)
            seen.push_back({landmark, {std::cos(angle), std::sin(angle), 0}, std::sqrt(variance)});
        return seen;
    }

    models::Pose3 trueBody(const TimedPose& sample) const override { return lifted(sample.pose); }

    /// Odometry is in metres, so the fit is rigid whatever the filter says.
    std::optional<Alignment> align(const Eigen::Matrix3Xd& estimated, const Eigen::Matrix3Xd& truth,
                                   bool /*knowsScale*/) const override
    {
        std::vector<models::PointPair> pairs;
        pairs.reserve(truth.cols());
        for (Eigen::Index i = 0; i < truth.cols(); ++i)
            pairs.push_back({truth.col(i).head<2>(), estimated.col(i).head<2>()});
        if (pairs.empty())
            return std::nullopt;
        const models::RigidFit fit = models::fitRigid(pairs);
        return Alignment{{lifted(fit.transform).inverse()}, fit.rms};
    }

    PoseVector error(const models::Pose3& estimate, const models::Pose3& truth) const override
    {
        PoseVector result = PoseVector::Zero();
        result.head<2>() = (estimate.position - truth.position).head<2>();
        result[5] =
            models::angleOf(truth.rotation.topLeftCorner<2, 2>().transpose() * estimate.rotation.col(0).head<2>());
        return result;
    }

private:
    Traits traits_{.name = "planar",
                   .adjective = "planar",
                   .sighting = "bearing",
                   .measuredNumber = "bearing",
                   .neesSubject = "pose",
                   .defaultFilter = "robust",
                   .dimensions = 2,
                   .neesAxes = api::PoseBelief::planarAxes,
                   .plottedAxes = {0, 1, 5},
                   .movesTruth = true,
                   .checkpointSpacing = std::chrono::milliseconds(8),
                   .checkpointBytes = 128'000'000};
};

} // namespace

const LogType& LogType::planar()
{
    static const PlanarType type;
    return type;
}

} // namespace rhoscope
