#pragma once

#include "preintegration.h"
#include "rhoscope/smoother/answers.h"

#include <memory>

namespace rhoscope::kit {

/// The keyframes of a camera, each with a velocity and biases, linked by the inertial samples between them.
///
/// With no inertial sensor the samples are zero, there is no gravity and the noise is large, which leaves a prior of
/// smooth motion. The gyro's bias is then minus the angular rate.
class InertialGraph final : public SlamGraph {
public:
    struct Priors {
        double accelerometerBias;
        double gyroBias;
    };
    InertialGraph(const api::Setup& setup, const SmootherOptions& options, const Priors& priors);

    bool isInertial() const { return !gravity_.isZero(); }
    /// The first frame. Its tilt starts from the specific force, and its place and yaw are the gauge.
    void begin(const Eigen::Vector3d& force);
    /// Each later one, with the samples since the last keyframe.
    void addFrame(const Preintegration& samples, bool isKeyframe);
    /// An estimate that owes nothing to the guess: at rest, with no biases, and turned as the gyro says.
    void restart();
    /// Takes a state for each node, and puts the landmarks where their sightings meet.
    void startFrom(std::span<const InertialState> states);
    /// The first pose, if that is the upward direction in its frame.
    models::Pose3 levelledStart(const Eigen::Vector3d& up) const;

    const api::InertialNoise& noise() const { return noise_; }
    /// Weighs all predictions anew.
    void setNoise(const api::InertialNoise& noise);
    /// Those that lead to a node after the first.
    const Preintegration& samples(std::size_t node) const { return predictions_[node - 1]->samples; }
    /// While the guesses are in, the covariance of pose() allows for how far they have pulled it from this solution.
    void allowForGuesses(const InertialGraph& without, bool withPositions);
    void setKnowsScale(bool knows) { knowsScale_ = knows; }

    InertialState state(std::size_t node) const { return {nodes()[node].pose, motions_[node]}; }

    void addRows(LeastSquares& solver) const override;
    void move(const std::function<const double*(int)>& shiftOf) override;
    void pose(api::PoseBelief& pose) const override;
    bool pastPose(std::size_t step, api::Pose& pose) const override;
    bool knowsScale() const override { return knowsScale_; }

    /// The rows that tie a node to the one before it or, for the first, to its priors (eq. 5). The Jacobian is by both.
    Increment::Residual prediction(std::size_t node, const InertialState& before, const InertialState& own) const;

private:
    struct InertialLink {
        Preintegration samples;
        Eigen::Matrix<double, 15, 15> whitening;
    };
    struct Frame {
        std::size_t node;
        std::shared_ptr<const Increment> since; ///< null for a keyframe
    };

    std::vector<api::Misfit> predictionMisfits(std::span<const RowFit> rows) const override;
    std::shared_ptr<const InertialLink> linkOf(const Preintegration& samples) const;
    /// The covariance of the pose that the samples lead to from the last node.
    Eigen::Matrix<double, 6, 6> covarianceAfter(const Preintegration& samples) const;
    api::Pose poseAt(std::size_t step) const;

    models::Pose3 start_;
    Eigen::Matrix3d firstRotation_ = Eigen::Matrix3d::Identity();
    Eigen::Vector3d gravity_;
    Priors priors_;
    api::InertialNoise noise_;
    bool knowsScale_;
    Eigen::Matrix<double, 6, 6> betweenCovariance_ = Eigen::Matrix<double, 6, 6>::Zero(); ///< of the last frame
    Eigen::Matrix<double, 6, 1> guessVariances_ = Eigen::Matrix<double, 6, 1>::Zero();
    std::vector<Motion> motions_;
    std::vector<std::shared_ptr<const InertialLink>> predictions_; ///< to each node after the first
    std::vector<Frame> frames_;
};

} // namespace rhoscope::kit
