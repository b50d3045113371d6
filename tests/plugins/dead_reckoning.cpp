#include "rhoscope/api/plugin.h"

#include <QObject>

#include <atomic>
#include <cmath>
#include <csignal>
#include <numbers>
#include <stdexcept>
#include <string>
#include <thread>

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
    api::Filter* clone() const override
    {
        auto* copy = new DeadReckoning(*this);
        if (fault_ == "clone")
            copy->covariance_ = {};
        return copy;
    }
    const api::Estimate& estimate() const override { return *this; }

    void step(const api::Step& step, api::Observer* observer, api::StepResult& /*result*/) override
    {
        faulty_ = step.index >= faultStep_;
        if (step.odometry)
            move(*step.odometry);
        if (faulty_)
            misbehave(observer);
    }

    std::uint32_t depthCoordinateCount() const override { return 0; }
    void describeDepthCoordinate(std::uint32_t /*index*/, api::DepthCoordinate& /*coordinate*/) const override {}
    double metresFromDepthCoordinate(std::uint32_t /*index*/, double value) const override { return value; }
    double depthCoordinateFromMetres(std::uint32_t /*index*/, double metres) const override { return metres; }

    void pose(api::PoseBelief& pose) const override
    {
        pose.mean = pose_;
        const auto& axes = api::PoseBelief::planarAxes;
        for (std::size_t i = 0; i < 9; ++i)
            pose.covariance[axes[i / 3] * 6 + axes[i % 3]] = covariance_[i] * (fault_ == "overconfident" ? 0.25 : 1);
    }

    std::size_t landmarkCount() const override { return faulty_ && fault_ == "unknown-landmark" ? 1 : 0; }
    void landmark(std::size_t /*index*/, api::Landmark& landmark) const override { landmark.id = 1'000'000; }
    std::size_t stateSize() const override { return 3; }

    bool pastPose(std::size_t /*step*/, api::Pose& pose) const override
    {
        pose = pose_;
        return revises_;
    }

private:
    using Matrix = std::array<double, 9>;

    /// sum += J P J'
    static void addPropagated(Matrix& sum, const Matrix& J, const Matrix& P)
    {
        for (std::size_t i = 0; i < 9; ++i)
            for (std::size_t k = 0; k < 9; ++k)
                sum[i] += J[i / 3 * 3 + k / 3] * P[k] * J[i % 3 * 3 + k % 3];
    }

    void move(const api::Odometry& odometry)
    {
        const auto& [forward, left, turn] = odometry.motion;
        const double c = std::cos(pose_.rotation[2]);
        const double s = std::sin(pose_.rotation[2]);
        const double dx = forward * c - left * s;
        const double dy = forward * s + left * c;
        pose_.position[0] += dx;
        pose_.position[1] += dy;
        pose_.rotation[2] += turn;

        const Matrix J_pose_start{1, 0, fault_ == "jacobian" ? dy : -dy, 0, 1, dx, 0, 0, 1};
        const Matrix J_pose_motion{c, -s, 0, s, c, 0, 0, 0, 1};
        Matrix next{};
        addPropagated(next, J_pose_start, covariance_);
        addPropagated(next, J_pose_motion, odometry.covariance);
        covariance_ = next;
    }

    void misbehave(const api::Observer* observer)
    {
        static std::atomic<int> calls = 0;
        if (fault_ == "throw")
            throw std::runtime_error("thrown on request");
        if (fault_ == "nan")
            pose_.position[0] = api::none;
        else if (fault_ == "asymmetric")
            covariance_[1] *= 1.01;
        else if (fault_ == "negative")
            covariance_[8] = -covariance_[8];
        else if (fault_ == "unrepeatable")
            pose_.position[0] += 1e-12 * ++calls;
        else if (fault_ == "observer" && observer)
            pose_.position[0] += 1e-9;
        else if (fault_ == "half-turn")
            pose_.rotation[2] = std::fmod(pose_.rotation[2], std::numbers::pi);
        else if (fault_ == "crash")
            std::raise(SIGSEGV);
        else if (fault_ == "exit")
            std::_Exit(0);
        else if (fault_ == "hang")
            std::this_thread::sleep_for(std::chrono::minutes(10));
    }

    api::Pose pose_;
    Matrix covariance_{};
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
    DeadReckoningPlugin()
    {
        if (qEnvironmentVariableIsSet("DEAD_RECKONING_CRASHES_ON_LOAD"))
            std::abort();
    }

    api::Filter* create(const api::Setup& setup, api::Host& /*host*/) const override
    {
        return new DeadReckoning(setup);
    }
};

} // namespace rhoscope

#include "dead_reckoning.moc"
