#pragma once

#include <Eigen/Core>

namespace rhoscope::kit {

/// The quadratic d'H d + 2 g'd in a shift d, with room for the kit's kernels. Only the lower triangle of H counts.
class DenseSystem {
public:
    /// To zeros.
    void reset(Eigen::Index size);

    Eigen::Index size() const { return size_; }
    auto H() { return matrix_.topLeftCorner(size_, size_); }
    auto H() const { return matrix_.topLeftCorner(size_, size_); }
    Eigen::VectorXd& g() { return gradient_; }
    const Eigen::VectorXd& g() const { return gradient_; }

    /// Room for the factor U of subtractOuter(), with zeros in the rows that pad it.
    static Eigen::MatrixXd roomFor(Eigen::Index rows, Eigen::Index columns);
    /// H -= U U' from row and column `first` on, for the first `count` columns of U.
    void subtractOuter(Eigen::Index first, const Eigen::MatrixXd& U, Eigen::Index count);

    /// Cholesky's elimination of the first `count` variables. Their columns become those of L, their part of g becomes
    /// L^-1 g, and the rest becomes the quadratic that is left when they take their best values. False unless that part
    /// of H is positive definite.
    bool eliminate(Eigen::Index count);

    // These need all to have been eliminated.
    /// -H^-1 g
    Eigen::VectorXd bestShift() const;
    /// One element on the diagonal of H^-1.
    double variance(Eigen::Index index) const;
    /// The block of H^-1 from that row and column on.
    Eigen::MatrixXd covarianceFrom(Eigen::Index first) const;

private:
    Eigen::Index size_ = 0;
    Eigen::MatrixXd matrix_;
    Eigen::VectorXd gradient_;
};

} // namespace rhoscope::kit
