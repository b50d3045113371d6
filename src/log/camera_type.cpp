#include "log_type.h"
#include "trajectory.h"

namespace rhoscope {

namespace {

api::Pose plainPose(const models::Pose3& pose)
{
    api::Pose result;
    Eigen::Vector3d::Map(result.position.data()) = pose.position;
    Eigen::Vector3d::Map(result.rotation.data()) = models::rotationVector(pose.rotation);
    return result;
}

/// Pixels, and perhaps inertial samples, in space.
class CameraType final : public LogType {
public:
    const Traits& traits() const override { return traits_; }

    api::Setup setup(const Log& log, api::Camera& storage) const override
    {
        const CameraRig& rig = log.camera.value();
        const models::Lens& lens = rig.lens;
        storage = {{static_cast<std::uint32_t>(lens.size.x()), static_cast<std::uint32_t>(lens.size.y())},
                   {lens.focalLength.x(), lens.focalLength.y()},
                   {lens.centre.x(), lens.centre.y()},
                   models::Lens::modelNames[static_cast<std::size_t>(lens.model)],
                   lens.coefficients};
        return {.kind = api::LogKind::Camera,
                .start = plainPose(rig.start),
                .sensor = plainPose(rig.mounting),
                .camera = &storage,
                .inertialNoise = rig.inertialNoise ? &*rig.inertialNoise : nullptr};
    }

    QString inertialFault(const Log& log) const override { return log.camera.value().inertialFault; }

    models::Pose3 sensorOnBody(const Log& log) const override { return log.camera.value().mounting; }

    Pose2 fromAbove(const Log& log, const api::Pose& body) const override
    {
        if (!std::isfinite(body.position[2]))
            return {{body.position[0], body.position[1]}, std::numeric_limits<double>::quiet_NaN()};
        return log.camera.value().fromAbove(bodyOf(body));
    }

    std::vector<SeenRay> rays(const Log& log, std::size_t step) const override
    {
        const CameraRig& rig = log.camera.value();
        std::vector<SeenRay> seen;
        for (const api::Pixel& pixel : log.step(step).pixels)
            if (const auto ray = rig.lens.rayThrough(Eigen::Vector2d(pixel.position.data())))
                seen.push_back({pixel.landmark, rig.mounting.rotation * ray->normalized(),
                                std::sqrt(pixel.variance) / rig.lens.focalLength.mean()});
        return seen;
    }

    models::Pose3 trueBody(const TimedPose& sample) const override { return sample.body.value_or(lifted(sample.pose)); }

    /// Rigid if the estimate knows its scale, and otherwise a similarity.
    std::optional<Alignment> align(const Eigen::Matrix3Xd& estimated, const Eigen::Matrix3Xd& truth,
                                   bool knowsScale) const override
    {
        if (truth.cols() < 2)
            return std::nullopt;
        const models::SpatialFit similar = models::fitInSpace(estimated, truth, models::Scale::Free);
        if (!knowsScale)
            return Alignment{similar.transform, similar.rms};
        const models::SpatialFit rigid = models::fitInSpace(estimated, truth, models::Scale::Kept);
        return Alignment{rigid.transform, rigid.rms, 1 / similar.transform.scale};
    }

    PoseVector error(const models::Pose3& estimate, const models::Pose3& truth) const override
    {
        return (PoseVector() << estimate.position - truth.position,
                models::rotationVector(estimate.rotation * truth.rotation.transpose()))
            .finished();
    }

private:
    // The NEES is the attitude's, which has no scale. The truth stays where it is, since it has the true unit and the
    // true up. Steps are slow and the state is large, so there are fewer checkpoints.
    Traits traits_{.name = "camera",
                   .adjective = "a camera's",
                   .sighting = "pixel",
                   .measuredNumber = "coordinate",
                   .neesSubject = "attitude",
                   .defaultFilter = "robust",
                   .dimensions = 3,
                   .neesAxes = {3, 4, 5},
                   .plottedAxes = {0, 1, 2, 5},
                   .movesTruth = false,
                   .checkpointSpacing = std::chrono::milliseconds(60),
                   .checkpointBytes = 40'000'000};
};

} // namespace

const LogType& LogType::camera()
{
    static const CameraType type;
    return type;
}

} // namespace rhoscope
