#pragma once

#include "rhoscope/estimation/workspace.h"
#include "rhoscope/models/gaussian.h"

#include <Eigen/Core>

#include <algorithm>
#include <utility>

namespace rhoscope::kit {

/// The most states that one measurement or one transformation touches: those of a camera in motion.
inline constexpr int maxLocalSize = 12;

// Sized at run time, but never on the heap.
using LocalIndices = Eigen::Matrix<Index, Eigen::Dynamic, 1, 0, maxLocalSize, 1>;
using LocalVector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, maxLocalSize, 1>;
using LocalMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, maxLocalSize, maxLocalSize>;

/// Consecutive states.
struct Block {
    Index offset = 0;
    Index size = 0;

    LocalIndices indices() const
    {
        return LocalIndices::NullaryExpr(size, [this](Index i) { return offset + i; });
    }
};

/// A weighted sum of a few states, phi'x.
struct Combination {
    LocalIndices indices;
    LocalVector weights;
};

/// A mean and its covariance P. It alone touches P, of which it stores the lower triangle, so P is always symmetric.
class GaussianState {
public:
    GaussianState() = default;
    /// With no uncertainty.
    explicit GaussianState(const Eigen::VectorXd& mean);
    GaussianState(const GaussianState& other) { *this = other; }
    GaussianState& operator=(const GaussianState& other);
    GaussianState(GaussianState&& other) noexcept { *this = std::move(other); }
    GaussianState& operator=(GaussianState&& other) noexcept;
    ~GaussianState() = default;

    Index size() const { return size_; }
    Eigen::Map<const Eigen::VectorXd> mean() const { return {mean_.data(), size_}; }
    Eigen::Map<Eigen::VectorXd> mutableMean() { return {mean_.data(), size_}; }

    double covariance(Index i, Index j) const { return lower_(std::max(i, j), std::min(i, j)); }
    void setCovariance(Index i, Index j, double value) { lower_(std::max(i, j), std::min(i, j)) = value; }
    LocalMatrix covariance(const LocalIndices& rows, const LocalIndices& columns) const;
    models::Gaussian marginal(Index i) const { return {mean_[i], lower_(i, i)}; }
    models::Gaussian marginal(const Combination& combination) const;

    /// Writes size() values.
    void copyColumn(Index index, double* column) const;
    /// That column and the next, in less time than one after the other.
    void copyTwoColumns(Index index, double* column, double* next) const;
    /// sum += weight * (column `index` of P)
    void addColumn(Index index, double weight, Eigen::Ref<Eigen::VectorXd> sum) const;
    /// sum += P phi
    void addProduct(const Combination& phi, Eigen::Ref<Eigen::VectorXd> sum) const;

    /// P -= W W', for the first `count` columns.
    void subtractOuter(const PaddedColumns& W, Index count);
    /// P -= U V', which must be symmetric, for the first `count` columns of W as U and the next as V.
    void subtractProduct(const PaddedColumns& W, Index count);
    /// P += weight * v v'
    void addOuter(const VectorView& v, double weight);
    /// P becomes M P M', where M is the identity plus `shift` in the column `index`.
    void shear(Index index, const VectorView& shift);

    /// Replaces a block by a function of itself, with the value `value` and the Jacobian J, plus independent noise. A
    /// shorter value shrinks the state. Only that block's rows and columns change.
    void transform(Block block, const LocalVector& value, const LocalMatrix& J, const LocalMatrix& noise);
    /// Appends a function of the block `source`, plus independent noise, with its full cross-covariance.
    Block append(Block source, const LocalVector& value, const LocalMatrix& J, const LocalMatrix& noise);
    /// Marginalises a block out.
    void remove(Block block);

    /// Of the mean and the variances, where a NaN anywhere in P shows by the next update.
    bool isFinite() const;

    /// Makes room for so many states, so that many new ones copy P only once.
    void reserve(Index size);

private:
    /// Writes to `target` the function of `source`. They are the same block, or `target` is new.
    void writeFunction(Block target, Block source, const LocalVector& value, const LocalMatrix& J,
                       const LocalMatrix& noise);

    Index size_ = 0;
    // Both have room to spare, so that most new landmarks copy nothing. What lies more than a block of the
    // kernels above the diagonal is never touched, and so takes no memory in a large state.
    Eigen::VectorXd mean_;
    Eigen::MatrixXd lower_;
    Scratch<PaddedColumns> work_;
    Scratch<ColumnSum> sum_;
};

} // namespace rhoscope::kit
