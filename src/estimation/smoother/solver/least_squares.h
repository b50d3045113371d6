#pragma once

#include "block_cholesky.h"

#include <functional>
#include <optional>

namespace rhoscope::kit {

class LeastSquares;

/// A variable as a block of rows names it, with its number of columns. One that is held fixed has a negative index.
struct BlockVariable {
    int index;
    int size;
};

/// A sum of squares of whitened residuals.
class Problem {
public:
    virtual ~Problem() = default;

    virtual std::vector<int> variableSizes() const = 0;
    /// Hands each block of rows to LeastSquares::add(), in the same order each time.
    virtual void addRows(LeastSquares& solver) const = 0;
    /// By the shift of each variable. The opposite shifts must take it back.
    virtual void move(const std::function<const double*(int)>& shiftOf) = 0;
};

/// What a residual of squared length s costs, for a width c.
struct Loss {
    double width = 0;    ///< with zero, s itself
    bool convex = false; ///< Huber's, s and then 2 c sqrt(s) - c^2; otherwise Cauchy's, c^2 log(1 + s / c^2)

    /// The cost and its slope.
    std::pair<double, double> at(double square) const;
};

struct Descent {
    double cost;
    double stepLength;
};

/// Levenberg-Marquardt on the normal equations A'A of a problem, whose blocks must stay where they are. It damps by
/// a multiple of the identity: the usual diagonal is so large for inertial rows that the scale could hardly move.
class LeastSquares {
public:
    explicit LeastSquares(Problem& problem);

    double cost();
    /// Relinearises and steps until the cost falls by less than `tolerance`. Gives the cost.
    double minimise(int mostIterations, double tolerance, const std::function<void(const Descent&)>& onIteration = {});
    /// A'A at the present estimate, factorised. Null if it is singular.
    const BlockCholesky* information();

    // For Problem::addRows().
    bool wantsJacobians() const { return pass_ == Pass::Linearise; }

    /// The columns of J are those of the variables in turn.
    template <int Rows, int Columns>
    void add(std::initializer_list<BlockVariable> variables, const Eigen::Matrix<double, Rows, 1>& residual,
             const Eigen::Matrix<double, Rows, Columns>& J, const Loss& loss = {})
    {
        const auto [cost, weight] = loss.at(residual.squaredNorm());
        cost_ += cost;
        if (pass_ == Pass::Link)
            link(variables);
        if (pass_ != Pass::Linearise)
            return;
        const Eigen::Matrix<double, Columns, Rows> weighted = weight * J.transpose();
        const Eigen::Matrix<double, Columns, Columns> Y = weighted.lazyProduct(J); // eqs. 2 and 10
        const Eigen::Matrix<double, Columns, 1> gradient = weighted.lazyProduct(residual);
        accumulate(variables, Y.data(), gradient.data(), Columns);
    }

private:
    enum class Pass { Link, Cost, Linearise };

    void run(Pass pass);
    void link(std::initializer_list<BlockVariable> variables);
    void accumulate(std::initializer_list<BlockVariable> variables, const double* Y, const double* gradient,
                    int columns);
    void move(const Eigen::VectorXd& shift);

    Problem& problem_;
    Pass pass_ = Pass::Link;
    double cost_ = 0;
    std::vector<std::pair<int, int>> blocks_; ///< in the order in which the rows touch them
    std::vector<BlockCholesky::Slot> slots_;  ///< of the same
    std::size_t next_ = 0;
    std::optional<BlockCholesky> matrix_;
    Eigen::VectorXd gradient_;
};

} // namespace rhoscope::kit
