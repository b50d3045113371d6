#pragma once

#include "misfits.h"
#include "rhoscope/api/observer.h"
#include "rhoscope/models/landmark.h"
#include "rhoscope/models/pose3.h"

#include <string>

namespace rhoscope::kit {

/// A landmark as its inverse range, azimuth and elevation from the sensor at its first sighting.
struct RelativeRay {
    /// In the frame of a later body, towards the landmark from its sensor, and of any length.
    Eigen::Vector3d ray;
    /// By the position and rotation of the first body, the same of the later one, and the landmark.
    Eigen::Matrix<double, 3, 15> J;
};

/// `direction` is the landmark's from the first body, with its derivatives by the two angles. `lever` is the sensor's
/// place on the body.
RelativeRay predictRay(const models::Pose3& first, const models::Pose3& later, const Eigen::Vector3d& lever,
                       double inverseRange, const models::Ray& direction, bool withJacobian);

/// The poses and landmarks of a smoother, in the plane or in space, with a block of rows for each sighting and for
/// each range guess (Lupton and Sukkarieh, section II-E). What links one pose to the next is left to a subclass.
class SlamGraph : public Problem, public api::Estimate {
public:
    enum class Guesses {
        In,
        Held, ///< out; a row with no residual damps each range, so that those that the data leave free stay put
        Out   ///< as for the uncertainty
    };

    /// How the sightings count.
    enum class Weighing {
        Robust,      ///< by the loss, as for the estimate
        Convex,      ///< by Huber's loss, which gives up no sighting that a rough start contradicts
        Plain,       ///< in full unless they are far off, so that residuals have their textbook sizes
        PlainEarlier ///< the same, less those that the last node made of known landmarks
    };
    /// The sigmas up to which a sighting counts in full under Weighing::Plain.
    static constexpr double plainWidth = 4;

    struct RaySighting {
        std::uint32_t node;
        /// The v^-1 of eq. 11, from a unit ray in the body's frame to the residual. It takes the measured ray to zero,
        /// so a landmark beside the sensor or behind it needs no special care.
        Eigen::Matrix<double, 2, 3> whitening;
    };
    struct GraphLandmark {
        api::LandmarkId id;
        Eigen::Vector3d state;              ///< inverse range, azimuth, elevation
        std::vector<RaySighting> sightings; ///< the first is at its anchor
        Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
    };
    struct PoseNode {
        std::size_t step;
        models::Pose3 pose;
        Eigen::Matrix<double, 6, 6> covariance = Eigen::Matrix<double, 6, 6>::Zero();
    };

    const std::vector<PoseNode>& nodes() const { return nodes_; }
    const std::vector<GraphLandmark>& landmarks() const { return landmarks_; }
    /// With x along its axis, in the frame of the body.
    const models::Pose3& sensor() const { return sensor_; }

    /// From the last node, along a ray in the body's frame. True if that begins a landmark, at its guess.
    bool sight(api::LandmarkId id, const Eigen::Vector3d& ray, const Eigen::Matrix<double, 2, 3>& whitening);
    /// Moves a landmark to a point, or with a weight of zero to infinity along it.
    void place(api::LandmarkId id, const Eigen::Vector3d& point, double weight);

    /// The problem becomes that of the nodes from this one on, and of the landmarks that they sight.
    void select(std::size_t firstNode);
    void setGuesses(Guesses guesses) { guesses_ = guesses; }
    void setWeighing(Weighing weighing) { weighing_ = weighing; }
    /// The uncertainties of the selected nodes and landmarks. A node's adds to that of the last one held fixed.
    void adopt(const BlockCholesky& information);
    /// The greatest distance of a node from the first.
    double extent() const;
    /// The sigma of the logarithm of the trajectory's size, with all nodes selected.
    double scaleSigma(const BlockCholesky& information) const;
    /// Those whose range the sightings say next to nothing of.
    std::vector<api::LandmarkId> unobserved() const;
    /// How far the estimate is from the data. `solver` is this graph's, with all nodes selected.
    MisfitList misfits(LeastSquares& solver) const;
    /// The same after a few steps with plain weights, since a narrow loss fits some sightings closely at the cost of
    /// the rest. It moves the estimate, so it is for a copy.
    MisfitList refittedMisfits() &&;
    /// The last node's sightings of known landmarks, against what all other rows of `solver` predict for them. They are
    /// whitened, and Innovation::measured is zero.
    std::vector<api::Innovation> innovations(LeastSquares& solver);
    void setUndetermined(std::string sentence) { undetermined_ = std::move(sentence); }
    /// Whether pastPose() answers.
    void setRevising(bool revising) { revising_ = revising; }

    std::vector<int> variableSizes() const override;
    void addRows(LeastSquares& solver) const override;
    void move(const std::function<const double*(int)>& shiftOf) override;

    std::size_t landmarkCount() const override { return landmarks_.size(); }
    void landmark(std::size_t index, api::Landmark& landmark) const override;
    std::size_t stateSize() const override { return columnOf(landmarks_.size()); }
    std::string_view undetermined() const override { return undetermined_; }
    bool rowBlock(std::size_t index, api::RowBlock& block) const override;

protected:
    struct GraphLayout {
        int dimensions;
        int motionSize; ///< the states of a node beyond its pose
        models::Pose3 sensor;
        models::Gaussian guess; ///< of an inverse range
        double loss;
    };
    explicit SlamGraph(const GraphLayout& layout);

    /// From the rows that a subclass adds before this class's: as many for each node as it has states. Misfit::step
    /// is a node.
    virtual std::vector<api::Misfit> predictionMisfits(std::span<const RowFit> rows) const = 0;

    void addNode(std::size_t step, const models::Pose3& pose);
    std::size_t firstNode() const { return firstNode_; }
    BlockVariable poseVariable(std::size_t node) const;
    BlockVariable motionVariable(std::size_t node) const;
    PoseNode& nodeAt(std::size_t node) { return nodes_[node]; }
    /// Puts every landmark along its first measured ray, where the later ones pass closest. One that they say nothing
    /// of is put at the `usual` inverse range.
    void triangulate(double usual);
    /// Of the states beyond the pose, at the last node that has been solved for.
    const Eigen::MatrixXd& motionCovariance() const { return motionCovariance_; }
    bool hasGuesses() const { return guesses_ == Guesses::In; }
    bool isRevising() const { return revising_; }

private:
    /// What a block of rows is of.
    struct RowSource {
        std::uint32_t node;
        int landmark; ///< negative for a prediction
        bool isGuess;
    };

    int poseSize() const { return dimensions_ == 3 ? 6 : 3; }
    int variablesPerNode() const { return motionSize_ > 0 ? 2 : 1; }
    int landmarkVariable(std::size_t selected) const;
    std::size_t columnOf(std::size_t landmark) const;
    /// In the frame of its first body.
    models::Ray directionOf(const GraphLandmark& landmark) const;
    /// By how many sigmas the landmark is behind the sensor that sighted it. Zero if it is ahead.
    double sigmasBehind(const GraphLandmark& landmark, const RaySighting& sighting) const;
    void addSightings(LeastSquares& solver, const GraphLandmark& landmark, BlockVariable variable) const;

    int dimensions_;
    int motionSize_;
    models::Pose3 sensor_;
    models::Gaussian guess_;
    double loss_;

    std::vector<PoseNode> nodes_;
    std::vector<GraphLandmark> landmarks_;
    std::vector<std::uint32_t> landmarkOf_; ///< by id, counting from one
    std::vector<RowSource> rowSources_;
    Eigen::MatrixXd motionCovariance_;
    Guesses guesses_ = Guesses::In;
    Weighing weighing_ = Weighing::Robust;
    std::size_t firstNode_ = 0;
    std::vector<std::size_t> selected_;
    std::string undetermined_;
    bool revising_ = true;
};

} // namespace rhoscope::kit
