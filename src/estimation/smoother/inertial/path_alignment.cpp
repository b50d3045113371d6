// A camera alone gives each leg of its path well: a turn dC, and a way t in the frame of the body before. Its attitude
// and its unit drift, so only the legs are used. With c the camera's position, C the body's attitude and s a scale for
// each leg, the rows are those of the inertial samples, and
//
//     Log(C2 (C1 dC)')        C1' (c2 - c1) / s - t        log(s / the s before)
//
// None of these three changes when the whole path is scaled. If they were in metres, a path shrunk to a point would fit
// them best. The gyro's bias starts as the median of what the turns imply, and with it the gyro gives the attitudes,
// levelled by the mean force. The positions start along the legs, at an assumed speed.

#include "path_alignment.h"

#include <Eigen/LU>

#include <algorithm>

namespace rhoscope::kit {

namespace {

// How far a leg is trusted. The solve that follows does not use them, so they need only be of the right order.
constexpr double turnSigma = 0.003;
constexpr double wayShare = 0.03;
constexpr double driftShare = 0.02;
/// A scale can jump, and a turn be wrong. But with its direction given up, a leg could be passed at any speed.
constexpr Loss wayLoss{2, Loss::Tail::Huber};
constexpr Loss legLoss{2, Loss::Tail::Cauchy};

double middleOf(std::vector<double> values)
{
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

class PathAlignment final : public Problem {
public:
    /// `speed` is in m/s.
    PathAlignment(const InertialGraph& graph, std::span<const models::Pose3> path, double speed);

    const std::vector<InertialState>& states() const { return states_; }

    std::vector<int> variableSizes() const override;
    void addRows(LeastSquares& solver) const override;
    void move(const std::function<const double*(int)>& shiftOf) override;

private:
    struct PathLeg {
        models::Pose3 motion;
        double duration;
        double usualLength = 0; ///< at the speed of the legs around it
        double scale = 0;
    };

    // The variables of a node are its pose, its motion, and the log of the scale of the leg that leaves it.
    static BlockVariable poseAt(std::size_t node) { return {static_cast<int>(3 * node), 6}; }
    static BlockVariable motionAt(std::size_t node) { return {static_cast<int>(3 * node + 1), 9}; }
    static BlockVariable scaleAt(std::size_t node) { return {static_cast<int>(3 * node + 2), 1}; }

    void findUsualLengths();
    Eigen::Vector3d gyroBias() const;
    void addLeg(LeastSquares& solver, std::size_t node) const;

    const InertialGraph& graph_;
    std::vector<PathLeg> legs_;
    std::vector<InertialState> states_;
};

PathAlignment::PathAlignment(const InertialGraph& graph, std::span<const models::Pose3> path, double speed)
    : graph_(graph), states_(path.size())
{
    for (std::size_t node = 1; node < path.size(); ++node)
        legs_.push_back({path[node - 1].inverse() * path[node], graph.samples(node).increment().duration});
    findUsualLengths();

    // With no gravity, the velocity sums the forces.
    InertialState state;
    state.motion.tail<3>() = gyroBias();
    for (std::size_t node = 0; node < path.size(); ++node) {
        if (node > 0)
            state = graph.samples(node).increment().after(state, Eigen::Vector3d::Zero());
        states_[node].pose.rotation = state.pose.rotation;
        states_[node].motion.tail<3>() = state.motion.tail<3>();
    }
    const models::Pose3 first = graph.levelledStart(state.motion.head<3>());
    for (InertialState& each : states_)
        each.pose = first * each.pose;

    for (std::size_t node = 0; node < legs_.size(); ++node) {
        PathLeg& leg = legs_[node];
        leg.scale = speed * leg.duration / leg.usualLength;
        const double excess = std::max(leg.motion.position.norm() / (2 * leg.usualLength), 1.0);
        const Eigen::Vector3d way = leg.scale / excess * (states_[node].pose.rotation * leg.motion.position);
        states_[node + 1].pose.position = states_[node].pose.position + way;
        states_[node].motion.head<3>() = states_[node + 1].motion.head<3>() = way / leg.duration;
    }
}

void PathAlignment::findUsualLengths()
{
    constexpr std::size_t around = 15;
    constexpr double slowest = 1e-3; // of the mean speed, so that standing still has a unit too
    std::vector<double> speeds;
    double mean = 0;
    for (const PathLeg& leg : legs_)
        mean += speeds.emplace_back(leg.motion.position.norm() / leg.duration) / static_cast<double>(legs_.size());
    for (std::size_t node = 0; node < legs_.size(); ++node) {
        const std::span<const double> near = std::span(speeds).first(std::min(node + around + 1, speeds.size()));
        const std::span<const double> own = near.subspan(node - std::min(node, around));
        const double speed = mean > 0 && std::isfinite(mean) ? middleOf({own.begin(), own.end()}) : 1;
        legs_[node].usualLength = legs_[node].duration * std::max(speed, slowest * mean);
    }
}

Eigen::Vector3d PathAlignment::gyroBias() const
{
    std::array<std::vector<double>, 3> implied;
    for (std::size_t node = 0; node < legs_.size(); ++node) {
        const Increment& increment = graph_.samples(node + 1).increment();
        const Eigen::Vector3d bias =
            models::rotationVector(increment.rotation * legs_[node].motion.rotation.transpose()) / increment.duration;
        for (int axis = 0; axis < 3; ++axis)
            implied[axis].push_back(bias.allFinite() ? bias[axis] : 0);
    }
    return {middleOf(implied[0]), middleOf(implied[1]), middleOf(implied[2])};
}

std::vector<int> PathAlignment::variableSizes() const
{
    std::vector<int> sizes;
    for (std::size_t node = 0; node < states_.size(); ++node)
        sizes.insert(sizes.end(), {poseAt(node).size, motionAt(node).size, scaleAt(node).size});
    sizes.pop_back();
    return sizes;
}

void PathAlignment::addLeg(LeastSquares& solver, std::size_t node) const
{
    const PathLeg& leg = legs_[node];
    const models::Pose3& from = states_[node].pose;
    const models::Pose3& to = states_[node + 1].pose;
    const Eigen::Matrix3d back = from.rotation.transpose();
    const Eigen::Vector3d& lever = graph_.sensor().position;
    const Eigen::Vector3d reach = to.transform(lever) - from.position;

    // By both poses and the scale.
    const auto add = [&](const Eigen::Vector3d& residual, const Eigen::Matrix<double, 3, 13>& J, double sigma,
                         const Loss& loss) {
        solver.add({poseAt(node), poseAt(node + 1), scaleAt(node)}, Eigen::Vector3d(residual / sigma),
                   Eigen::Matrix<double, 3, 13>(J / sigma), loss);
    };
    const Eigen::Matrix3d error = to.rotation * (from.rotation * leg.motion.rotation).transpose();
    const Eigen::Vector3d turn = models::rotationVector(error);
    const Eigen::Matrix3d J_turn = models::leftJacobian(turn).inverse();
    Eigen::Matrix<double, 3, 13> J = Eigen::Matrix<double, 3, 13>::Zero();
    J.middleCols<3>(3) = -J_turn * error;
    J.middleCols<3>(9) = J_turn;
    add(turn, J, turnSigma, legLoss);

    const Eigen::Vector3d way = (back * reach - lever) / leg.scale;
    J << -back, back * models::skew(reach), back, -back * models::skew(to.rotation * lever), -leg.scale * way;
    add(way - leg.motion.position, J / leg.scale, wayShare * (leg.motion.position.norm() + leg.usualLength), wayLoss);

    if (node > 0) {
        const double before = legs_[node - 1].scale;
        solver.add({scaleAt(node - 1), scaleAt(node)},
                   Eigen::Matrix<double, 1, 1>(std::log(leg.scale / before) / driftShare),
                   Eigen::RowVector2d(-1 / driftShare, 1 / driftShare), legLoss);
    }
}

void PathAlignment::addRows(LeastSquares& solver) const
{
    for (std::size_t node = 0; node < states_.size(); ++node) {
        const Increment::Residual rows =
            graph_.prediction(node, states_[std::max<std::size_t>(node, 1) - 1], states_[node]);
        solver.add({node > 0 ? poseAt(node - 1) : BlockVariable{-1, 6},
                    node > 0 ? motionAt(node - 1) : BlockVariable{-1, 9}, poseAt(node), motionAt(node)},
                   rows.value, rows.J);
        if (node < legs_.size())
            addLeg(solver, node);
    }
}

void PathAlignment::move(const std::function<const double*(int)>& shiftOf)
{
    for (std::size_t node = 0; node < states_.size(); ++node) {
        InertialState& state = states_[node];
        const double* shift = shiftOf(poseAt(node).index);
        state.pose.position += Eigen::Vector3d(shift);
        state.pose.rotation = models::rotationOf(Eigen::Vector3d(shift + 3)) * state.pose.rotation;
        state.motion += Motion::Map(shiftOf(motionAt(node).index));
        if (node < legs_.size())
            legs_[node].scale *= std::exp(*shiftOf(scaleAt(node).index));
    }
}

} // namespace

std::vector<InertialState> alignPath(const InertialGraph& graph, std::span<const models::Pose3> path)
{
    constexpr int iterations = 30;
    std::vector<InertialState> best;
    if (path.size() < 2)
        return best;
    double least = std::numeric_limits<double>::infinity();
    for (const double speed : {1.0, 10.0}) { // of a walker and of a car
        PathAlignment alignment(graph, path, speed);
        const double cost = LeastSquares(alignment).minimise(iterations, 1);
        if (cost < least) {
            least = cost;
            best = alignment.states();
        }
    }
    return best;
}

} // namespace rhoscope::kit
