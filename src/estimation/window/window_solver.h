#pragma once

#include "dense_system.h"
#include "window.h"

#include <functional>

namespace rhoscope::kit {

/// The normal equations of some of a window's rows. A landmark with no slot is eliminated as it is added, so that
/// only the window's own variables are left.
class WindowEquations {
public:
    /// With no rows yet. Each diagonal element grows by that share of itself.
    void begin(const Window& window, double damping);

    /// The shifts of the prior's variables from where it was linearised.
    static Eigen::VectorXd priorShift(const Window& window);
    void addPrior();
    /// Of the frame with that number, if it has one.
    void addBridge(std::size_t frame);
    /// Of the change of velocity over the three frames that end with that one.
    void addSmoothness(std::size_t frame);
    /// The sightings up to that frame, and the guess if `withGuess`.
    void addLandmark(std::size_t index, std::size_t lastFrame, bool withGuess);
    /// After the last rows.
    DenseSystem& finish();

    double cost() const { return cost_; }
    /// Of all the window's rows, with no derivatives.
    static double costOf(const Window& window);

    // These need the system to have been eliminated.
    /// Moves all variables to the minimum, and gives by how much the cost should fall and the length of the step.
    std::pair<double, double> descend(Window& window) const;
    /// Gives each landmark its variances, and returns the covariance of the origin and the frames.
    Eigen::MatrixXd adoptCovariances(Window& window) const;

private:
    /// With V = L L' its own block and W that with the poses: L^-1, L^-1 g, and where its columns of W L^-T are.
    struct Eliminated {
        std::size_t index;
        Eigen::Matrix3d inverse;
        Eigen::Vector3d gradient;
        Eigen::Index firstRow;
        Eigen::Index rows;
    };

    const Window* window_ = nullptr;
    double damping_ = 0;
    double cost_ = 0;
    DenseSystem system_;
    Eigen::MatrixXd U_;
    std::vector<Eliminated> eliminated_;
    std::vector<Eigen::Matrix3d> slotBlocks_;
};

/// The change of velocity over three frames, in sigmas. It is relative to the speed, so that it has no say in the
/// scale.
struct SmoothnessResidual {
    Eigen::Vector3d value;
    Eigen::Matrix<double, 3, 18> J;

    /// Empty for the first two frames, and where no time has passed.
    static std::optional<SmoothnessResidual> endingAt(const Window& window, std::size_t frame);
};

struct WindowDescent {
    double cost;
    double stepLength;
};

/// Levenberg-Marquardt on all the rows, until the cost falls by less than `tolerance`. Gives the cost, or nothing if no
/// step could be solved for. `equations` is left as it was at the last linearisation.
std::optional<double> minimiseWindow(Window& window, WindowEquations& equations, int mostIterations, double tolerance,
                                     const std::function<void(const WindowDescent&)>& onIteration = {});

} // namespace rhoscope::kit
