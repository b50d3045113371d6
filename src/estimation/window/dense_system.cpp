#include "dense_system.h"

#include "rhoscope/estimation/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace rhoscope::kit {

namespace {

constexpr Eigen::Index panelWidth = 16;

/// A kernel may begin at any row, and then runs up to a block past the padded end.
Eigen::Index roomy(Eigen::Index size)
{
    return padded(size) + 2 * kernelBlock;
}

} // namespace

void DenseSystem::reset(Eigen::Index size)
{
    size_ = size;
    matrix_.setZero(roomy(size), roomy(size));
    gradient_.setZero(size);
}

Eigen::MatrixXd DenseSystem::roomFor(Eigen::Index rows, Eigen::Index columns)
{
    return Eigen::MatrixXd::Zero(roomy(rows), columns);
}

void DenseSystem::subtractOuter(Eigen::Index first, const Eigen::MatrixXd& U, Eigen::Index count)
{
    subtractLowerProduct(&matrix_(first, first), matrix_.rows(), size_ - first, U.data(), U.data(), U.rows(), count);
}

bool DenseSystem::eliminate(Eigen::Index count)
{
    std::array<const double*, panelWidth> columns{};
    std::array<double, panelWidth> weights{};
    for (Eigen::Index first = 0; first < count; first += panelWidth) {
        const Eigen::Index end = std::min(first + panelWidth, count);
        for (Eigen::Index j = first; j < end; ++j) {
            for (Eigen::Index k = first; k <= j; ++k) {
                columns[k - first] = &matrix_(j, k);
                weights[k - first] = k < j ? -matrix_(j, k) : 1;
            }
            combineColumns(&matrix_(j, j), size_ - j, columns.data(), weights.data(), j - first + 1);
            if (!(matrix_(j, j) > 0))
                return false;
            auto column = matrix_.col(j).segment(j, size_ - j);
            const double inverse = 1 / std::sqrt(column[0]);
            column *= inverse;
            gradient_[j] *= inverse;
            gradient_.tail(size_ - j - 1) -= gradient_[j] * column.tail(size_ - j - 1);
        }
        if (end < size_)
            subtractLowerProduct(&matrix_(end, end), matrix_.rows(), size_ - end, &matrix_(end, first),
                                 &matrix_(end, first), matrix_.rows(), end - first);
    }
    return true;
}

Eigen::VectorXd DenseSystem::bestShift() const
{
    Eigen::VectorXd shift = -gradient_;
    for (Eigen::Index j = size_; j-- > 0;)
        shift[j] =
            (shift[j] - matrix_.col(j).segment(j + 1, size_ - j - 1).dot(shift.tail(size_ - j - 1))) / matrix_(j, j);
    return shift;
}

// The squared length of L^-1 e.
double DenseSystem::variance(Eigen::Index index) const
{
    std::vector<double> column(roomy(size_));
    column[index] = 1;
    std::array<const double*, panelWidth + 1> columns{};
    std::array<double, panelWidth + 1> weights{1};
    double sum = 0;
    for (Eigen::Index first = index; first < size_; first += panelWidth) {
        const Eigen::Index end = std::min(first + panelWidth, size_);
        columns[0] = &column[end];
        for (Eigen::Index j = first; j < end; ++j) {
            const double value = column[j] / matrix_(j, j);
            sum += value * value;
            for (Eigen::Index i = j + 1; i < end; ++i)
                column[i] -= value * matrix_(i, j);
            columns[j - first + 1] = &matrix_(end, j);
            weights[j - first + 1] = -value;
        }
        if (end < size_)
            combineColumns(&column[end], size_ - end, columns.data(), weights.data(), end - first + 1);
    }
    return sum;
}

Eigen::MatrixXd DenseSystem::covarianceFrom(Eigen::Index first) const
{
    const Eigen::Index count = size_ - first;
    Eigen::MatrixXd inverse = roomFor(count, count); // of L, transposed
    for (Eigen::Index j = 0; j < count; ++j) {
        inverse(j, j) = 1;
        for (Eigen::Index k = 0; k < j; ++k)
            inverse.col(j).head(k + 1) -= matrix_(first + j, first + k) * inverse.col(k).head(k + 1);
        inverse.col(j).head(j + 1) /= matrix_(first + j, first + j);
    }
    DenseSystem product;
    product.reset(count);
    product.subtractOuter(0, inverse, count);
    return -Eigen::MatrixXd(product.H().selfadjointView<Eigen::Lower>());
}

} // namespace rhoscope::kit
