// The observation model h of Lupton and Sukkarieh, section II-E. A landmark is an inverse range rho and a direction m
// from the sensor at its first sighting. With p and C the position and attitude of a body, 1 the first, 2 a later one,
// and l the sensor's place on them, rho times the vector from the later sensor to the landmark is
//
//     ray = C2' (rho (p1 - p2) + C1 (rho l + m)) - rho l
//
// which is finite at rho = 0. A sighting appends the rows v^-1 H to A (eq. 11), and so does each range guess.

#include "slam_graph.h"

#include "rhoscope/estimation/contract.h"
#include "rhoscope/models/angle.h"

#include <Eigen/Geometry>

#include <algorithm>
#include <utility>

namespace rhoscope::kit {

namespace {

/// The sigma of the row that stands in for a guess, in 1/m.
constexpr double heldSigma = 1;
constexpr double freeSigma = 1000;

using Scalar = Eigen::Matrix<double, 1, 1>;

/// Of RelativeRay::J: x, y and heading of both bodies, the inverse range and the azimuth.
constexpr std::array planarColumns{0, 1, 5, 6, 7, 11, 12, 13};

} // namespace

RelativeRay predictRay(const models::Pose3& first, const models::Pose3& later, const Eigen::Vector3d& lever,
                       double inverseRange, const models::Ray& direction, bool withJacobian)
{
    const Eigen::Vector3d turned = first.rotation * (inverseRange * lever + direction.direction);
    const Eigen::Vector3d world = inverseRange * (first.position - later.position) + turned;
    const Eigen::Matrix3d back = later.rotation.transpose();
    RelativeRay result;
    result.ray = back * world - inverseRange * lever;
    if (!withJacobian) {
        result.J.setZero();
        return result;
    }
    const Eigen::Matrix3d J_ray_position = inverseRange * back;
    const Eigen::Matrix3d J_ray_firstRotation = -back * models::skew(turned);
    const Eigen::Matrix3d J_ray_laterRotation = back * models::skew(world);
    const Eigen::Vector3d J_ray_inverseRange = back * (first.transform(lever) - later.position) - lever;
    const Eigen::Matrix<double, 3, 2> J_ray_angles = back * first.rotation * direction.J_direction_angles;
    result.J << J_ray_position, J_ray_firstRotation, -J_ray_position, J_ray_laterRotation, J_ray_inverseRange,
        J_ray_angles;
    return result;
}

SlamGraph::SlamGraph(const GraphLayout& layout)
    : dimensions_(layout.dimensions), motionSize_(layout.motionSize), sensor_(layout.sensor), guess_(layout.guess),
      loss_(layout.loss), motionCovariance_(Eigen::MatrixXd::Zero(motionSize_, motionSize_))
{
}

void SlamGraph::addNode(std::size_t step, const models::Pose3& pose)
{
    rowSources_.push_back({static_cast<std::uint32_t>(nodes_.size()), -1, false});
    nodes_.push_back({step, pose});
}

bool SlamGraph::sight(api::LandmarkId id, const Eigen::Vector3d& ray, const Eigen::Matrix<double, 2, 3>& whitening)
{
    const auto node = static_cast<std::uint32_t>(nodes_.size() - 1);
    landmarkOf_.resize(std::max<std::size_t>(landmarkOf_.size(), id + 1));
    const bool isNew = landmarkOf_[id] == 0;
    if (isNew) {
        const Eigen::Vector2d angles = models::anglesOf(sensor_.rotation.transpose() * ray).angles;
        landmarks_.push_back(
            {id, {guess_.mean, angles[0], angles[1]}, {}, Eigen::Vector3d(guess_.variance, 0, 0).asDiagonal()});
        landmarkOf_[id] = static_cast<std::uint32_t>(landmarks_.size());
        rowSources_.push_back({node, static_cast<int>(landmarks_.size()) - 1, true});
    }
    landmarks_[landmarkOf_[id] - 1].sightings.push_back({node, whitening});
    rowSources_.push_back({node, static_cast<int>(landmarkOf_[id]) - 1, false});
    return isNew;
}

void SlamGraph::place(api::LandmarkId id, const Eigen::Vector3d& point, double weight)
{
    GraphLandmark& landmark = landmarks_[landmarkOf_[id] - 1];
    const models::Pose3 anchor = nodes_[landmark.sightings[0].node].pose * sensor_;
    const Eigen::Vector3d ray = anchor.rotation.transpose() * (point - weight * anchor.position);
    if (ray.norm() > 0)
        landmark.state << weight / ray.norm(), models::anglesOf(ray).angles;
}

void SlamGraph::select(std::size_t firstNode)
{
    firstNode_ = firstNode;
    selected_.clear();
    for (std::size_t i = 0; i < landmarks_.size(); ++i)
        if (landmarks_[i].sightings.back().node >= firstNode)
            selected_.push_back(i);
}

BlockVariable SlamGraph::poseVariable(std::size_t node) const
{
    return {node < firstNode_ ? -1 : static_cast<int>(node - firstNode_) * variablesPerNode(), poseSize()};
}

BlockVariable SlamGraph::motionVariable(std::size_t node) const
{
    return {node < firstNode_ ? -1 : poseVariable(node).index + 1, motionSize_};
}

int SlamGraph::landmarkVariable(std::size_t selected) const
{
    return poseVariable(nodes_.size()).index + static_cast<int>(selected);
}

std::vector<int> SlamGraph::variableSizes() const
{
    std::vector<int> sizes(landmarkVariable(selected_.size()), dimensions_);
    for (int i = 0; i < landmarkVariable(0); ++i)
        sizes[i] = i % variablesPerNode() == 0 ? poseSize() : motionSize_;
    return sizes;
}

models::Ray SlamGraph::directionOf(const GraphLandmark& landmark) const
{
    const models::Ray local = models::rayAt(landmark.state[1], landmark.state[2]);
    return {sensor_.rotation * local.direction, sensor_.rotation * local.J_direction_angles};
}

void SlamGraph::addSightings(LeastSquares& solver, const GraphLandmark& landmark, BlockVariable variable) const
{
    // Of the sightings from fixed nodes a few will do, so that the cost of a window does not grow with the run.
    constexpr std::size_t mostFixed = 16;
    const std::vector<RaySighting>& all = landmark.sightings;
    const auto fixed =
        static_cast<std::size_t>(std::ranges::lower_bound(all, firstNode_, {}, &RaySighting::node) - all.begin());
    const std::size_t stride = 1 + fixed / mostFixed;

    // Cauchy's loss would give up every sighting that a bad guess contradicts.
    const bool isConvex = guesses_ == Guesses::In || weighing_ == Weighing::Convex;
    const bool isPlain = weighing_ == Weighing::Plain || weighing_ == Weighing::PlainEarlier;
    const Loss usual =
        isPlain ? Loss{plainWidth, Loss::Tail::Capped} : Loss{loss_, isConvex ? Loss::Tail::Huber : Loss::Tail::Cauchy};
    const std::size_t anchor = all[0].node;
    const models::Ray direction = directionOf(landmark);
    for (std::size_t i = 0; i < all.size(); i = i < fixed ? std::min(i + stride, fixed) : i + 1) {
        const std::size_t node = all[i].node;
        const bool isLeftOut = weighing_ == Weighing::PlainEarlier && i > 0 && node + 1 == nodes_.size();
        const Loss loss = isLeftOut ? Loss{0, Loss::Tail::Absent} : usual;
        const Eigen::Matrix<double, 2, 3>& whitening = all[i].whitening;
        const auto [ray, J_ray] = predictRay(nodes_[anchor].pose, nodes_[node].pose, sensor_.position,
                                             landmark.state[0], direction, solver.wantsJacobians());
        const double length = std::max(ray.norm(), 1e-12);
        const Eigen::Vector2d residual = whitening * ray / length;
        const Eigen::Matrix<double, 2, 3> J_residual_ray = (whitening - residual * ray.transpose() / length) / length;
        const Eigen::Matrix<double, 2, 15> J = J_residual_ray * J_ray; // v^-1 H, eq. 11

        // Seen from its anchor, a landmark says nothing of that pose.
        const BlockVariable none{-1, poseSize()};
        const BlockVariable first = node == anchor ? none : poseVariable(anchor);
        const BlockVariable later = node == anchor ? none : poseVariable(node);
        if (dimensions_ == 3)
            solver.add({first, later, variable}, residual, J, loss);
        else
            solver.add({first, later, variable}, Scalar(residual[0]), Eigen::Matrix<double, 1, 8>(J(0, planarColumns)),
                       loss);
    }
}

void SlamGraph::addRows(LeastSquares& solver) const
{
    for (std::size_t i = 0; i < selected_.size(); ++i) {
        const GraphLandmark& landmark = landmarks_[selected_[i]];
        const BlockVariable variable{landmarkVariable(i), dimensions_};
        addSightings(solver, landmark, variable);

        // The guess is an observation of the range like any other (section II-E), until its row goes (section II-G).
        const bool guessed = guesses_ == Guesses::In;
        const bool held = guesses_ == Guesses::Held || landmark.sightings.size() == 1;
        const double weight = 1 / (guessed ? guess_.sigma() : (held ? heldSigma : freeSigma));
        solver.add({variable}, Scalar(guessed ? weight * (landmark.state[0] - guess_.mean) : 0),
                   Eigen::RowVector3d(weight, 0, 0));
    }
}

void SlamGraph::move(const std::function<const double*(int)>& shiftOf)
{
    for (std::size_t node = firstNode_; node < nodes_.size(); ++node) {
        const double* shift = shiftOf(poseVariable(node).index);
        models::Pose3& pose = nodes_[node].pose;
        pose.position.head(dimensions_) += Eigen::VectorXd::Map(shift, dimensions_);
        pose.rotation =
            models::rotationOf(dimensions_ == 3 ? Eigen::Vector3d(shift + 3) : Eigen::Vector3d(0, 0, shift[2])) *
            pose.rotation;
    }
    for (std::size_t i = 0; i < selected_.size(); ++i)
        landmarks_[selected_[i]].state.head(dimensions_) +=
            Eigen::VectorXd::Map(shiftOf(landmarkVariable(i)), dimensions_);
}

void SlamGraph::adopt(const BlockCholesky& information)
{
    const std::vector<Eigen::MatrixXd> marginals = information.marginals();
    for (std::size_t node = firstNode_; node < nodes_.size(); ++node) {
        auto& covariance = nodes_[node].covariance;
        if (dimensions_ == 3)
            covariance = marginals[poseVariable(node).index];
        else
            covariance(api::PoseBelief::planarAxes, api::PoseBelief::planarAxes) = marginals[poseVariable(node).index];
        if (firstNode_ > 0 && dimensions_ == 3)
            covariance += nodes_[firstNode_ - 1].covariance;
    }
    for (std::size_t i = 0; i < selected_.size(); ++i)
        landmarks_[selected_[i]].covariance.topLeftCorner(dimensions_, dimensions_) = marginals[landmarkVariable(i)];
    if (motionSize_ > 0)
        motionCovariance_ = marginals[motionVariable(nodes_.size() - 1).index];
}

// The ray is linear in the inverse range, and so is its whitened residual, but for the ray's length.
void SlamGraph::triangulate(double usual)
{
    for (GraphLandmark& landmark : landmarks_) {
        const RaySighting& first = landmark.sightings[0];
        const Eigen::Vector3d measured = first.whitening.row(0).cross(first.whitening.row(1)).normalized();
        const models::Pose3& anchor = nodes_[first.node].pose;
        double information = 1 / (heldSigma * heldSigma);
        double sum = information * usual;
        for (const RaySighting& sighting : std::span(landmark.sightings).subspan(1)) {
            const models::Pose3& later = nodes_[sighting.node].pose;
            const Eigen::Matrix<double, 2, 3> whitening = sighting.whitening * later.rotation.transpose();
            const Eigen::Vector2d slope =
                whitening * (anchor.transform(sensor_.position) - later.transform(sensor_.position));
            information += slope.squaredNorm();
            sum -= slope.dot(whitening * (anchor.rotation * measured));
        }
        landmark.state << std::max(sum / information, 0.0),
            models::anglesOf(sensor_.rotation.transpose() * measured).angles;
    }
}

double SlamGraph::extent() const
{
    double farthest = 0;
    for (const PoseNode& node : nodes_)
        farthest = std::max(farthest, (node.pose.position - nodes_[0].pose.position).norm());
    return farthest;
}

double SlamGraph::scaleSigma(const BlockCholesky& information) const
{
    Eigen::Vector3d centre = Eigen::Vector3d::Zero();
    for (const PoseNode& node : nodes_)
        centre += node.pose.position / static_cast<double>(nodes_.size());
    Eigen::VectorXd gradient = Eigen::VectorXd::Zero(information.size());
    for (std::size_t node = 0; node < nodes_.size(); ++node)
        gradient.segment<3>(information.offset(poseVariable(node).index)) = nodes_[node].pose.position - centre;
    gradient /= gradient.squaredNorm();
    Eigen::VectorXd solved = gradient;
    information.solve(solved);
    return std::sqrt(gradient.dot(solved));
}

std::vector<api::LandmarkId> SlamGraph::unobserved() const
{
    std::vector<api::LandmarkId> ids;
    for (const GraphLandmark& landmark : landmarks_)
        if (!(landmark.covariance(0, 0) < heldSigma * heldSigma / 4))
            ids.push_back(landmark.id);
    return ids;
}

double SlamGraph::sigmasBehind(const GraphLandmark& landmark, const RaySighting& sighting) const
{
    const double inverseRange = landmark.state[0];
    const Eigen::Vector3d ray = predictRay(nodes_[landmark.sightings[0].node].pose, nodes_[sighting.node].pose,
                                           sensor_.position, inverseRange, directionOf(landmark), false)
                                    .ray;
    const Eigen::Vector3d across = sighting.whitening.row(0);
    const Eigen::Vector3d measured =
        across.cross(dimensions_ == 3 ? Eigen::Vector3d(sighting.whitening.row(1)) : Eigen::Vector3d::UnitZ());
    // The ray is the way to the landmark times its inverse range. Only through infinity can it come round.
    const double variance = landmark.covariance(0, 0);
    return inverseRange * ray.dot(measured) < 0 && variance > 0 ? std::abs(inverseRange) / std::sqrt(variance) : 0;
}

MisfitList SlamGraph::misfits(LeastSquares& solver) const
{
    const std::vector<RowFit> all = solver.rowFits();
    if (all.empty())
        return {};
    const std::span<const RowFit> rows = all;
    std::size_t next = columnOf(0);
    std::vector<api::Misfit> result = predictionMisfits(rows.first(next));

    const std::size_t rowsEach = dimensions_ - 1;
    std::vector<SightingSizes> sizes(nodes_.size());
    for (const GraphLandmark& landmark : landmarks_) {
        for (const RaySighting& sighting : landmark.sightings) {
            sizes[sighting.node].add(rows.subspan(next, rowsEach), sigmasBehind(landmark, sighting));
            next += rowsEach;
        }
        ++next; // its guess
    }
    result.insert(result.begin(), sightingMisfit(sizes));
    for (api::Misfit& misfit : result)
        misfit.step = nodes_[misfit.step].step;
    return MisfitList(std::move(result));
}

MisfitList SlamGraph::refittedMisfits() &&
{
    constexpr int iterations = 5;
    constexpr double tolerance = 0.1;
    const Guesses guesses = guesses_;
    select(0);
    weighing_ = Weighing::Plain;
    guesses_ = guesses == Guesses::In ? Guesses::In : Guesses::Held;
    LeastSquares solver(*this);
    solver.minimise(iterations, tolerance);
    guesses_ = guesses;
    return misfits(solver);
}

std::vector<api::Innovation> SlamGraph::innovations(LeastSquares& solver)
{
    const Weighing weighing = std::exchange(weighing_, Weighing::PlainEarlier);
    const std::vector<RowForecast> forecasts = solver.forecasts();
    weighing_ = weighing;

    std::vector<api::Innovation> result;
    const models::Pose3& body = nodes_.back().pose;
    for (const std::size_t index : selected_) {
        const GraphLandmark& own = landmarks_[index];
        for (const RaySighting& sighting : std::span(own.sightings).subspan(1)) {
            if (sighting.node + 1 < nodes_.size() || result.size() == forecasts.size())
                continue;
            const auto& [residual, covariance] = forecasts[result.size()];
            api::Innovation& innovation = result.emplace_back(api::Innovation{.landmark = own.id});
            for (int i = 0; i < residual.size(); ++i) {
                innovation.predicted[i] = residual[i];
                innovation.innovation[i] = -residual[i];
                for (int j = 0; j < residual.size(); ++j)
                    innovation.covariance[2 * i + j] = covariance(i, j);
            }
            const models::Pose3& first = nodes_[own.sightings[0].node].pose;
            const models::Ray direction = directionOf(own);
            const double rho = own.state[0];
            const Eigen::Vector3d ray = predictRay(first, body, sensor_.position, rho, direction, false).ray;
            innovation.parallax = models::separation(first.rotation * direction.direction, body.rotation * ray);
            if (rho > 0)
                innovation.linearity = models::linearityIndex(std::sqrt(own.covariance(0, 0)) / (rho * rho),
                                                              std::cos(innovation.parallax), ray.norm() / rho);
        }
    }
    return result;
}

std::size_t SlamGraph::columnOf(std::size_t landmark) const
{
    return nodes_.size() * (poseSize() + motionSize_) + landmark * dimensions_;
}

void SlamGraph::landmark(std::size_t index, api::Landmark& landmark) const
{
    static const models::InverseDepthLaw law;
    const GraphLandmark& own = landmarks_[index];
    const PoseNode& node = nodes_[own.sightings[0].node];
    const models::Pose3 anchor = node.pose * sensor_;
    const models::Ray local = models::rayAt(own.state[1], own.state[2]);
    const models::RayAngles world = models::anglesOf(anchor.rotation * local.direction);
    const models::LandmarkPoint point =
        models::toPoint({anchor.position, own.state[0], world.angles[0], world.angles[1]}, law);

    // The uncertainty is that relative to the anchor's pose.
    Eigen::Matrix3d J = Eigen::Matrix3d::Identity();
    J.bottomRightCorner<2, 2>() = world.J_angles_vector * anchor.rotation * local.J_direction_angles;
    const Eigen::Matrix3d covariance = J * own.covariance * J.transpose();
    const Eigen::Matrix3d J_point = point.J_point_landmark.rightCols<3>();
    const std::array axes{api::Landmark::depthAxis, api::Landmark::azimuthAxis, api::Landmark::elevationAxis};
    Eigen::Matrix<double, 6, 6>::Map(landmark.rayCovariance.data())(axes, axes) = covariance;
    Eigen::Matrix3d::Map(landmark.positionCovariance.data()) = J_point * covariance * J_point.transpose();

    landmark.id = own.id;
    landmark.form = api::LandmarkForm::Anchored;
    landmark.position = plain(point.point);
    landmark.anchorStep = node.step;
    landmark.anchor = plain(anchor.position);
    landmark.azimuth = world.angles[0];
    landmark.elevation = world.angles[1];
    landmark.depth = own.state[0];
    landmark.stateOffset = columnOf(index);
    landmark.stateSize = dimensions_;
    landmark.guess = guess_.mean;
    landmark.guessVariance = guesses_ == Guesses::In ? guess_.variance : 0;
}

bool SlamGraph::rowBlock(std::size_t index, api::RowBlock& block) const
{
    if (index >= rowSources_.size())
        return false;
    const RowSource& source = rowSources_[index];
    const std::size_t width = poseSize() + motionSize_;
    if (source.landmark < 0) {
        block = source.node == 0
                    ? api::RowBlock{"gauge", false, width, {{{0, width}}}}
                    : api::RowBlock{"prediction", false, width, {{{(source.node - 1) * width, 2 * width}}}};
        return true;
    }
    const std::size_t column = columnOf(source.landmark);
    const std::size_t anchor = landmarks_[source.landmark].sightings[0].node;
    const auto size = static_cast<std::size_t>(dimensions_);
    const std::size_t pose = source.node == anchor ? 0 : poseSize();
    if (source.isGuess)
        block = {"range guess", true, guesses_ == Guesses::In ? 1U : 0U, {{{column, 1}}}};
    else
        block = {"sighting", false, size - 1, {{{column, size}, {anchor * width, pose}, {source.node * width, pose}}}};
    return true;
}

} // namespace rhoscope::kit
