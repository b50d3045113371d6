#include "rhoscope/api/plugin.h"

#include <QObject>

#include <cmath>
#include <stdexcept>
#include <string>

namespace rhoscope {

class DeadReckoning final : public api::Filter, public api::Estimate {
public:
    explicit DeadReckoning(const api::Setup& setup) : pose_(setup.start)
    {
        for (const api::Parameter& parameter : setup.parameters) {
            if (parameter.key == "fault")
                fault_ = parameter.choice;
            else if (parameter.key == "at")
                faultStep_ = static_cast<std::size_t>(parameter.number);
            else if (parameter.key == "revise")
                revises_ = parameter.number != 0;
        }
    }

    void destroy() noexcept override { delete this; }
    api::Filter* clone() const override { return new DeadReckoning(*this); }
    const api::Estimate& estimate() const override { return *this; }

    void step(const api::Step& step, api::Observer* /*observer*/, api::StepResult& /*result*/) override
    {
        faulty_ = step.index >= faultStep_;
        if (faulty_ && fault_ == "throw")
            throw std::runtime_error("thrown on request");
        if (faulty_ && fault_ == "nan")
            pose_.position[0] = api::none;
        if (step.odometry) {
            const auto& [forward, left, turn] = step.odometry->motion;
            double& heading = pose_.rotation[2];
            pose_.position[0] += forward * std::cos(heading) - left * std::sin(heading);
            pose_.position[1] += forward * std::sin(heading) + left * std::cos(heading);
            heading += turn;
        }
    }

    std::uint32_t depthCoordinateCount() const override { return 0; }
    void describeDepthCoordinate(std::uint32_t /*index*/, api::DepthCoordinate& /*coordinate*/) const override {}
    double metresFromDepthCoordinate(std::uint32_t /*index*/, double value) const override { return value; }
    double depthCoordinateFromMetres(std::uint32_t /*index*/, double metres) const override { return metres; }

    void pose(api::PoseBelief& pose) const override { pose.mean = pose_; }
    std::size_t landmarkCount() const override { return faulty_ && fault_ == "unknown-landmark" ? 1 : 0; }
    void landmark(std::size_t /*index*/, api::Landmark& landmark) const override { landmark.id = 1'000'000; }
    std::size_t stateSize() const override { return 3; }

    bool pastPose(std::size_t /*step*/, api::Pose& pose) const override
    {
        pose = pose_;
        return revises_;
    }

private:
    api::Pose pose_;
    std::string fault_;
    std::size_t faultStep_ = 0;
    bool faulty_ = false;
    bool revises_ = false;
};

class DeadReckoningPlugin : public QObject, public api::FilterPlugin {
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RHOSCOPE_PLUGIN_IID FILE "metadata.json")
    Q_INTERFACES(rhoscope::api::FilterPlugin)

public:
    api::Filter* create(const api::Setup& setup, api::Host& /*host*/) const override
    {
        return new DeadReckoning(setup);
    }
};

} // namespace rhoscope

#include "dead_reckoning.moc"
