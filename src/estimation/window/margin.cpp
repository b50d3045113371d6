#include "margin.h"

#include "window_solver.h"

#include <Eigen/LU>

#include <numeric>

namespace rhoscope::kit {

namespace {

// A prior is a Gaussian with its freedoms held. Once the estimate has moved, the freedoms point another way, and a
// prior that kept the old ones would seem to know the attitude and the scale (Huang, Mourikis and Roumeliotis). So it
// is taken as a function of the shape alone: with N the present freedoms, a shift d counts as Q d = d - N (C'N)^-1 C'd,
// which is the same shape with the freedoms held. That gives Q'H Q and Q'g, at the present values.
WindowPrior freedPrior(const Window& window)
{
    const WindowPrior& old = *window.prior;
    const Eigen::MatrixXd N = freedomsOf(window).topLeftCorner(old.C.rows(), old.C.cols());
    const Eigen::MatrixXd B = old.C * (N.transpose() * old.C).inverse(); // Q = I - N B'
    const Eigen::MatrixXd HN = old.H * N;
    const Eigen::MatrixXd half = HN - 0.5 * B * (N.transpose() * HN);
    WindowPrior freed{old.H, old.g + old.H * WindowEquations::priorShift(window)};
    freed.g -= B * (N.transpose() * freed.g);
    for (Eigen::Index j = 0; j < freed.H.cols(); ++j)
        for (Eigen::Index k = 0; k < B.cols(); ++k)
            freed.H.col(j) -= half(j, k) * B.col(k) + B(j, k) * half.col(k);
    return freed;
}

/// Holds the oldest frame still, and the scale of what the prior knows best.
void holdFreedoms(const Window& window, WindowPrior& prior)
{
    Eigen::VectorXd scaling = freedomsOf(window).col(6);
    scaling.segment<6>(window.originOffset()).setZero();
    const Eigen::VectorXd weighted = prior.H.diagonal().cwiseProduct(scaling);
    const double information = scaling.dot(weighted);
    // With less, the camera has hardly moved, and the guesses give the scale.
    const bool hasScale = information > 100;

    prior.C.setZero(prior.g.size(), hasScale ? 7 : 6);
    const Eigen::Index oldest = window.frameOffset(window.firstFrame);
    for (Eigen::Index axis = 0; axis < 6; ++axis)
        prior.C(oldest + axis, axis) = std::sqrt(100 * prior.H(oldest + axis, oldest + axis) + 1e6);
    if (hasScale)
        prior.C.col(6) = 1e3 / information * weighted;
    for (Eigen::Index axis = 0; axis < 6; ++axis)
        prior.H(oldest + axis, oldest + axis) += std::pow(prior.C(oldest + axis, axis), 2);
    if (hasScale)
        prior.H.noalias() += prior.C.col(6) * prior.C.col(6).transpose();
}

bool seesOldest(const Window& window, const WindowLandmark& landmark)
{
    return !landmark.sightings.empty() && landmark.sightings.front().frame == window.firstFrame;
}

/// New slots come after the old ones, to the landmarks whose depths are best known.
void grantSlots(Window& window, Eigen::Index mostSlots)
{
    std::vector<WindowLandmark*> wanting;
    for (WindowLandmark& landmark : window.landmarks) {
        mostSlots -= landmark.slot && landmark.tracked ? 1 : 0;
        if (!landmark.slot && landmark.tracked && seesOldest(window, landmark))
            wanting.push_back(&landmark);
    }
    std::ranges::stable_sort(wanting, {}, &WindowLandmark::depthVariance);
    wanting.resize(std::clamp<Eigen::Index>(mostSlots, 0, std::ssize(wanting)));
    for (WindowLandmark* landmark : wanting)
        landmark->slot = window.slotCount++;
}

/// The quadratic that is left of the lower triangle H and of g when the variables `gone` take their best values.
WindowPrior withoutVariables(const DenseSystem& all, const std::vector<bool>& gone)
{
    std::vector<Eigen::Index> order(gone.size());
    std::iota(order.begin(), order.end(), 0);
    const Eigen::Index kept =
        order.end() - std::stable_partition(order.begin(), order.end(), [&](Eigen::Index i) { return gone[i]; });
    const Eigen::Index size = all.size();
    DenseSystem sorted;
    // Rounding can outweigh what little holds a landmark that was hardly seen.
    for (const double damping : {1e-12, 1e-8, 1e-4, 1.0}) {
        sorted.reset(size);
        for (Eigen::Index j = 0; j < size; ++j) {
            sorted.g()[j] = all.g()[order[j]];
            for (Eigen::Index i = j; i < size; ++i)
                sorted.H()(i, j) = all.H()(std::max(order[i], order[j]), std::min(order[i], order[j]));
        }
        sorted.H().diagonal().head(size - kept) =
            (1 + damping) * sorted.H().diagonal().head(size - kept).array() + damping;
        if (sorted.eliminate(size - kept))
            break;
    }
    return {sorted.H().bottomRightCorner(kept, kept).selfadjointView<Eigen::Lower>(), sorted.g().tail(kept)};
}

/// Drops what has gone into the prior, and numbers the slots that are left.
std::vector<WindowLandmark> advance(Window& window, const std::vector<bool>& leaves, const std::vector<bool>& gone)
{
    std::vector<WindowLandmark> left;
    std::vector<WindowLandmark> staying;
    for (std::size_t index = 0; index < window.landmarks.size(); ++index) {
        WindowLandmark& landmark = window.landmarks[index];
        if (!leaves[index] && seesOldest(window, landmark)) {
            landmark.sightings.erase(landmark.sightings.begin());
            landmark.guess.reset();
        }
        if (!leaves[index] && landmark.slot) {
            landmark.slot = std::count(gone.begin(), gone.begin() + 3 * *landmark.slot, false) / 3;
            landmark.linearisedAt = landmark.state;
        }
        (leaves[index] ? left : staying).push_back(std::move(landmark));
    }
    window.landmarks = std::move(staying);
    window.slotCount = std::count(gone.begin(), gone.begin() + 3 * window.slotCount, false) / 3;
    window.frames.pop_front();
    ++window.firstFrame;
    window.origin.linearisedAt = window.origin.camera;
    for (WindowFrame& frame : window.frames)
        frame.linearisedAt = frame.camera;
    return left;
}

} // namespace

Eigen::MatrixXd freedomsOf(const Window& window)
{
    const Eigen::Vector3d centre = window.frames.front().camera.position;
    Eigen::MatrixXd N = Eigen::MatrixXd::Zero(window.size(), 7);
    const auto movePose = [&](Eigen::Index offset, const models::Pose3& pose) {
        const Eigen::Vector3d arm = pose.position - centre;
        N.block<3, 7>(offset, 0) << Eigen::Matrix3d::Identity(), -models::skew(arm), arm;
        N.block<3, 3>(offset + 3, 3).setIdentity();
    };
    movePose(window.originOffset(), window.origin.camera);
    for (std::size_t frame = window.firstFrame; frame <= window.newestFrame(); ++frame)
        movePose(window.frameOffset(frame), window.frame(frame).camera);
    for (const WindowLandmark& landmark : window.landmarks) {
        if (!landmark.slot)
            continue;
        // Times rho, which is finite at infinity: the arm to the point, and how the point moves in the anchor's frame.
        const Eigen::Vector3d arm = landmark.inverseDepth() * (landmark.anchor.position - centre) + landmark.ray();
        Eigen::Matrix<double, 3, 7> moves;
        moves << landmark.inverseDepth() * Eigen::Matrix3d::Identity(), -models::skew(arm), arm;
        moves = landmark.anchor.rotation.transpose() * moves;
        N.block<3, 7>(3 * *landmark.slot, 0) = -landmark.state * moves.row(2);
        N.block<2, 7>(3 * *landmark.slot, 0) += moves.topRows<2>();
    }
    return N;
}

std::vector<WindowLandmark> marginaliseOldest(Window& window, Eigen::Index mostSlots)
{
    const WindowPrior freed = freedPrior(window);
    const Eigen::Index oldStates = 3 * window.slotCount;
    grantSlots(window, mostSlots);

    WindowEquations equations;
    equations.begin(window, 0);
    equations.addBridge(window.firstFrame + 1);
    equations.addSmoothness(window.firstFrame + 2);
    std::vector<bool> leaves(window.landmarks.size());
    std::vector<bool> gone(static_cast<std::size_t>(window.size()));
    std::fill_n(gone.begin() + window.frameOffset(window.firstFrame), 6, true);
    for (std::size_t index = 0; index < window.landmarks.size(); ++index) {
        const WindowLandmark& landmark = window.landmarks[index];
        leaves[index] = landmark.slot ? !landmark.tracked : seesOldest(window, landmark) || landmark.sightings.empty();
        if (leaves[index] || seesOldest(window, landmark))
            equations.addLandmark(index, leaves[index] ? window.newestFrame() : window.firstFrame, true);
        if (leaves[index] && landmark.slot)
            std::fill_n(gone.begin() + 3 * *landmark.slot, 3, true);
    }
    DenseSystem& all = equations.finish();
    const Eigen::Index poses = window.originOffset();
    const Eigen::Index poseStates = freed.g.size() - oldStates;
    all.H().topLeftCorner(oldStates, oldStates) += freed.H.topLeftCorner(oldStates, oldStates);
    all.H().block(poses, 0, poseStates, oldStates) += freed.H.bottomLeftCorner(poseStates, oldStates);
    all.H().block(poses, poses, poseStates, poseStates) += freed.H.bottomRightCorner(poseStates, poseStates);
    all.g().head(oldStates) += freed.g.head(oldStates);
    all.g().segment(poses, poseStates) += freed.g.tail(poseStates);

    WindowPrior prior = withoutVariables(all, gone);
    std::vector<WindowLandmark> left = advance(window, leaves, gone);
    holdFreedoms(window, prior);
    window.prior = std::make_shared<const WindowPrior>(std::move(prior));
    return left;
}

} // namespace rhoscope::kit
