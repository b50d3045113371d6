#include "rhoscope/estimation/gaussian_state.h"

#include "rhoscope/estimation/kernels.h"

#include <cassert>
#include <cmath>

namespace rhoscope::kit {

GaussianState::GaussianState(const Eigen::VectorXd& mean)
{
    reserve(mean.size());
    size_ = mean.size();
    mutableMean() = mean;
}

GaussianState& GaussianState::operator=(const GaussianState& other)
{
    if (this == &other)
        return *this;
    size_ = 0;
    reserve(other.size_);
    size_ = other.size_;
    mutableMean() = other.mean();
    for (Index j = 0; j < size_; ++j)
        lower_.col(j).segment(j, size_ - j) = other.lower_.col(j).segment(j, size_ - j);
    return *this;
}

GaussianState& GaussianState::operator=(GaussianState&& other) noexcept
{
    std::swap(size_, other.size_);
    mean_.swap(other.mean_);
    lower_.swap(other.lower_);
    return *this;
}

void GaussianState::reserve(Index size)
{
    if (size <= lower_.rows())
        return;
    constexpr Index spareShare = 8; // one part in so many
    // An odd number of blocks, or the columns of a tile would compete for the same sets of the cache.
    const Index capacity = padded(size + size / spareShare) | kernelBlock;
    Eigen::MatrixXd larger(capacity, capacity);
    for (Index j = 0; j < capacity; ++j) {
        larger.col(j).tail(capacity - j + j % kernelBlock).setZero();
        if (j < size_)
            larger.col(j).segment(j, size_ - j) = lower_.col(j).segment(j, size_ - j);
    }
    lower_.swap(larger);
    mean_.conservativeResizeLike(Eigen::VectorXd::Zero(capacity));
}

LocalMatrix GaussianState::covariance(const LocalIndices& rows, const LocalIndices& columns) const
{
    LocalMatrix result(rows.size(), columns.size());
    for (Index j = 0; j < columns.size(); ++j)
        for (Index i = 0; i < rows.size(); ++i)
            result(i, j) = covariance(rows[i], columns[j]);
    return result;
}

models::Gaussian GaussianState::marginal(const Combination& combination) const
{
    const auto& [indices, weights] = combination;
    return {weights.dot(mean_(indices)), weights.dot(covariance(indices, indices).lazyProduct(weights))};
}

void GaussianState::copyColumn(Index index, double* column) const
{
    const Index stride = lower_.rows();
    const double* row = lower_.data() + index;
#pragma GCC unroll 4
    for (Index j = 0; j < index; ++j)
        column[j] = row[j * stride];
    std::copy_n(row + index * stride, size_ - index, column + index);
}

void GaussianState::copyTwoColumns(Index index, double* column, double* next) const
{
    using Pair [[gnu::vector_size(16), gnu::aligned(8), gnu::may_alias]] = double;
    const Index stride = lower_.rows();
    const double* rows = lower_.data() + index;
    // This may run into the diagonal, whose values are written after it.
    for (Index j = 0; j < index; j += 2, rows += 2 * stride) {
        const Pair left = *reinterpret_cast<const Pair*>(rows);
        const Pair right = *reinterpret_cast<const Pair*>(rows + stride);
        *reinterpret_cast<Pair*>(column + j) = Pair{left[0], right[0]};
        *reinterpret_cast<Pair*>(next + j) = Pair{left[1], right[1]};
    }
    const double* below = &lower_(0, index);
    column[index] = below[index];
    next[index] = below[index + 1];
    for (Index i = index + 1; i < size_; ++i) {
        column[i] = below[i];
        next[i] = below[stride + i];
    }
}

void GaussianState::addColumn(Index index, double weight, Eigen::Ref<Eigen::VectorXd> sum) const
{
    const Index below = size() - index;
    sum.head(index) += weight * lower_.row(index).head(index).transpose();
    sum.tail(below) += weight * lower_.col(index).segment(index, below);
}

void GaussianState::addProduct(const Combination& phi, Eigen::Ref<Eigen::VectorXd> sum) const
{
    for (Index k = 0; k < phi.indices.size(); ++k)
        addColumn(phi.indices[k], phi.weights[k], sum.head(size_));
}

void GaussianState::subtractOuter(const PaddedColumns& W, Index count)
{
    subtractLowerProduct(lower_.data(), lower_.rows(), size_, W.data(), W.data(), W.stride(), count);
}

void GaussianState::subtractProduct(const PaddedColumns& W, Index count)
{
    subtractLowerProduct(lower_.data(), lower_.rows(), size_, W.data(), W.data(count), W.stride(), count);
}

void GaussianState::addOuter(const VectorView& v, double weight)
{
    work_.resize(size_, 2);
    work_[0] = v;
    work_[1] = -weight * v;
    subtractProduct(work_, 1);
}

void GaussianState::shear(Index index, const VectorView& shift)
{
    // M P M' = P + d u' + u d', with u the column of P plus half its variance times d.
    work_.resize(size_, 4);
    copyColumn(index, work_.data(1));
    work_[0] = shift;
    work_[1] += 0.5 * lower_(index, index) * shift;
    work_[2] = -work_[1];
    work_[3] = -shift;
    subtractProduct(work_, 2);
}

void GaussianState::transform(Block block, const LocalVector& value, const LocalMatrix& J, const LocalMatrix& noise)
{
    assert(value.size() <= block.size);
    writeFunction({block.offset, value.size()}, block, value, J, noise);
    if (value.size() < block.size)
        remove({block.offset + value.size(), block.size - value.size()});
}

Block GaussianState::append(Block source, const LocalVector& value, const LocalMatrix& J, const LocalMatrix& noise)
{
    const Block added{size_, value.size()};
    reserve(size_ + added.size);
    size_ += added.size;
    lower_.block(added.offset, 0, added.size, size_).setZero();
    writeFunction(added, source, value, J, noise);
    return added;
}

// The target's rows of P become J times the source's, and its own block J P J' + noise: equations::propagated().
void GaussianState::writeFunction(Block target, Block source, const LocalVector& value, const LocalMatrix& J,
                                  const LocalMatrix& noise)
{
    work_.resize(size_, target.size + source.size);
    for (Index k = 0; k < source.size; ++k)
        copyColumn(source.offset + k, work_.data(target.size + k));

    for (Index j = 0; j < target.size; ++j) {
        for (Index k = 0; k < source.size; ++k)
            if (J(j, k) != 0)
                sum_.add(work_.data(target.size + k), J(j, k));
        double* column = work_.data(j);
        sum_.writeTo(column, size_);

        const LocalVector own = J.lazyProduct(work_[j].segment(source.offset, source.size)) + noise.col(j);
        std::copy_n(own.data(), target.size, column + target.offset);
        const Index index = target.offset + j;
        lower_.row(index).head(target.offset) = work_[j].head(target.offset).transpose();
        std::copy(column + index, column + size_, &lower_(index, index));
    }
    mean_.segment(target.offset, target.size) = value;
}

void GaussianState::remove(Block block)
{
    const Index remaining = size_ - block.size;
    for (Index j = 0; j < remaining; ++j) {
        const double* from = lower_.col(j < block.offset ? j : j + block.size).data();
        const Index first = std::max(j, block.offset);
        std::copy(from + first + block.size, from + size_, lower_.col(j).data() + first);
    }
    std::copy(mean_.data() + block.offset + block.size, mean_.data() + size_, mean_.data() + block.offset);
    size_ = remaining;
}

bool GaussianState::isFinite() const
{
    return std::isfinite(mean().sum() + lower_.diagonal().head(size_).sum());
}

} // namespace rhoscope::kit
