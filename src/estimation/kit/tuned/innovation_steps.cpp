// The steps of innovation.cpp. A row of H names the few states that it touches, so each product is a short weighted sum
// of columns, which the kernels do with vector instructions.

#include "rhoscope/estimation/innovation.h"
#include "rhoscope/estimation/kernels.h"

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

namespace rhoscope::kit {

namespace {

/// The most states that the variables of a row are relative to: a position in space.
constexpr Index mostRelative = 3;

/// Running totals, over i from `first`, of A_ij A_ji for the `width` values of j from `first`. A width that is known
/// at compile time lets the loop unroll; zero stands for any other.
template <Index Width>
void sumMirrored(const double* A, Index stride, Index first, Index width, Index size, double* totals)
{
    double total = totals[first] = 0;
    for (Index i = first; i < size; ++i) {
        double sum = 0;
        for (Index j = first; j < first + (Width > 0 ? Width : width); ++j)
            sum += A[j * stride + i] * A[i * stride + j];
        totals[i + 1] = total += sum;
    }
}

} // namespace

void JointInnovation::gatherColumns(const GaussianState& state, Panel panel)
{
    const std::span<const MeasurementRow> own = rows().subspan(panel.first, panel.end - panel.first);
    Index most = 0;
    for (const MeasurementRow& row : own)
        most += row.indices.size() + row.relative;
    gathered_.resize(state.size(), std::min(most, state.size()));
    columnOf_.assign(static_cast<std::size_t>(state.size()), nullptr);

    Index used = 0;
    const auto gather = [&](Index index) {
        if (!columnOf_[index]) {
            state.copyColumn(index, gathered_.data(used));
            columnOf_[index] = gathered_.data(used++);
        }
    };
    for (const MeasurementRow& row : own) {
        for (Index i = 0; i < row.relative; ++i)
            gather(i);
        for (Index i = 0; i < row.indices.size(); ++i) {
            const Index index = row.indices[i];
            if (i + 1 < row.indices.size() && row.indices[i + 1] == index + 1 && !columnOf_[index] &&
                !columnOf_[index + 1]) {
                state.copyTwoColumns(index, gathered_.data(used), gathered_.data(used + 1));
                columnOf_[index] = gathered_.data(used++);
                columnOf_[index + 1] = gathered_.data(used++);
            }
            gather(index);
        }
    }
}

void JointInnovation::findCrossCovariance(const GaussianState& state, Panel panel)
{
    gatherColumns(state, panel);
    for (Index b = panel.first; b < panel.end; ++b) {
        const MeasurementRow& row = rows()[b];
        for (Index i = 0; i < row.indices.size(); ++i)
            sum_.add(columnOf_[row.indices[i]], row.gradient[i]);
        for (Index i = 0; i < row.relative; ++i)
            sum_.add(columnOf_[i], -row.gradient[i]);
        sum_.writeTo(gain_.data(b), state.size());
    }
}

void JointInnovation::findCovariance(Panel panel)
{
    for (Index a = panel.first; a < size(); ++a) {
        const MeasurementRow& row = rows()[a];
        for (Index b = panel.first; b < std::min(a + 1, panel.end); ++b)
            covariance_.data(b)[a] = row.times(gain_.data(b));
        if (a < panel.end)
            covariance_.data(a)[a] += row.noise;
    }
}

// Number the variables of all the Hessians through, as y = T x. With M the block-diagonal matrix of the Hessians, let
// A = T P T' M. Then, over the variables i of row a and j of row b,
//
//     tr(M_a P) = sum of A_ii          tr(M_a P M_b P) = sum of A_ij A_ji
//
// A panel has the columns of A of its own rows, from those rows down.
void JointInnovation::findCurvature(Panel panel)
{
    numberVariables(panel);
    foldColumns(panel);

    const Index total = firstVariable_.back();
    const Index own = firstVariable_[panel.end - panel.first];
    curved_.resize(total, own);
    for (Index b = panel.first; b < panel.end; ++b) {
        const MeasurementRow& row = rows()[b];
        const Index first = firstVariable_[b - panel.first];
        const Index width = row.hessian.rows();
        std::array<const double*, maxLocalSize> columns{}; // of T P T'
        for (Index k = 0; k < width; ++k) {
            columns[k] = folded_.data(first + k);
            if (k < row.relative)
                folded_[first + k] -= folded_[own + k];
        }
        for (Index j = 0; j < width; ++j)
            combineColumns(curved_.data(first + j), total, columns.data(), row.hessian.col(j).data(), width);
    }
}

void JointInnovation::numberVariables(Panel panel)
{
    variables_.clear();
    firstVariable_.assign(1, 0);
    for (const MeasurementRow& row : rows().subspan(panel.first)) {
        for (Index i = 0; i < row.hessian.rows(); ++i)
            variables_.push_back({row.indices[i], i < row.relative ? i : mostRelative});
        firstVariable_.push_back(std::ssize(variables_));
    }
}

// T times each column of P that is needed: those of the variables, and then those that they are relative to.
void JointInnovation::foldColumns(Panel panel)
{
    const Index total = firstVariable_.back();
    const Index own = firstVariable_[panel.end - panel.first];
    folded_.resize(total, own + mostRelative);
    const auto sourceOf = [&](Index j) -> const double* {
        const auto state = static_cast<std::size_t>(j < own ? variables_[j].state : j - own);
        return j < own + mostRelative && state < columnOf_.size() ? columnOf_[state] : nullptr;
    };
    // Two at a time, which reads the variables half as often.
    for (Index j = 0; j < own + mostRelative; ++j) {
        const double* source = sourceOf(j);
        if (!source)
            continue;
        double* column = folded_.data(j);
        const double* second = sourceOf(j + 1) ? sourceOf(++j) : source;
        double* secondColumn = folded_.data(j);
        const std::array<Eigen::Array2d, mostRelative + 1> origins{
            {{source[0], second[0]}, {source[1], second[1]}, {source[2], second[2]}, {0, 0}}};
        for (Index i = 0; i < total; ++i) {
            const auto [state, origin] = variables_[i];
            const Eigen::Array2d values = Eigen::Array2d(source[state], second[state]) - origins[origin];
            column[i] = values[0];
            secondColumn[i] = values[1];
        }
    }
}

void JointInnovation::subtractCurvatureMean(Panel panel)
{
    for (Index a = 0; a < panel.end - panel.first; ++a)
        for (Index i = firstVariable_[a]; i < firstVariable_[a + 1]; ++i)
            vectors_[Values][panel.first + a] -= 0.5 * curved_.data(i)[i];
}

// For a row a below the panel, A_ji is not at hand. It is M_a times that block of T P T'.
void JointInnovation::addCurvatureBelow(Panel panel)
{
    for (Index b = panel.first; b < panel.end; ++b) {
        for (Index j = firstVariable_[b - panel.first]; j < firstVariable_[b + 1 - panel.first]; ++j) {
            for (Index a = panel.end; a < size(); ++a) {
                const LocalMatrix& M = rows()[a].hessian;
                const Index first = firstVariable_[a - panel.first];
                covariance_.data(b)[a] +=
                    0.5 * curved_[j].segment(first, M.rows()).dot(M.lazyProduct(folded_[j].segment(first, M.rows())));
            }
        }
    }
}

void JointInnovation::addCurvatureCovariance(Panel panel)
{
    constexpr Index pointWidth = 2; // the Hessians of the two planar forms
    constexpr Index anchoredWidth = 4;
    if (panel.end < size())
        addCurvatureBelow(panel);
    const Index count = panel.end - panel.first;
    const Index total = firstVariable_[count];
    const double* A = curved_.data();
    const Index stride = curved_.stride();
    double* totals = folded_.data(); // which is no longer needed
    for (Index b = 0; b < count; ++b) {
        const Index first = firstVariable_[b];
        const Index width = firstVariable_[b + 1] - first;
        if (width == 0)
            continue;
        if (width == pointWidth)
            sumMirrored<pointWidth>(A, stride, first, width, total, totals);
        else if (width == anchoredWidth)
            sumMirrored<anchoredWidth>(A, stride, first, width, total, totals);
        else
            sumMirrored<0>(A, stride, first, width, total, totals);
        double* column = covariance_.data(panel.first + b) + panel.first;
        for (Index a = b; a < count; ++a)
            column[a] += 0.5 * (totals[firstVariable_[a + 1]] - totals[firstVariable_[a]]);
    }
}

// Cholesky's method, a column at a time.
bool JointInnovation::factorise()
{
    const Index count = size();
    factor_.resize(count, count);
    for (Index j = 0; j < count; ++j) {
        double* column = factor_.data(j);
        const Index top = j - j % kernelBlock; // what lies above the diagonal is never read
        sum_.add(covariance_.data(j) + top, 1);
        for (Index k = 0; k < j; ++k)
            sum_.add(factor_.data(k) + top, -factor_.data(k)[j]);
        sum_.writeTo(column + top, count - top);
        if (!(column[j] > 0 && std::isfinite(column[j])))
            return false;
        sum_.add(column + top, 1 / std::sqrt(column[j]));
        sum_.writeTo(column + top, count - top);
    }
    return true;
}

void JointInnovation::whiten(double* v) const
{
    for (Index j = 0; j < size(); ++j) {
        const double* column = factor_.data(j);
        const double value = v[j] /= column[j];
        for (Index i = j + 1; i < size(); ++i)
            v[i] -= value * column[i];
    }
}

void JointInnovation::substituteBack(Eigen::Ref<Eigen::VectorXd>& v) const
{
    for (Index j = size() - 1; j >= 0; --j)
        v[j] = (v[j] - factor_[j].tail(size() - j - 1).dot(v.tail(size() - j - 1))) / factor_[j][j];
}

double JointInnovation::halfLogDeterminant() const
{
    // One logarithm for many factors, taken before their product can leave the range of a double.
    constexpr double leastProduct = 1e-100;
    constexpr double greatestProduct = 1e100;
    double sum = 0;
    double product = 1;
    for (Index j = 0; j < size(); ++j) {
        product *= factor_.data(j)[j];
        if (j + 1 == size() || product < leastProduct || product > greatestProduct)
            sum += std::log(std::exchange(product, 1));
    }
    return sum;
}

void JointInnovation::whitenCrossCovariance()
{
    for (Index a = 0; a < size(); ++a) {
        const double scale = 1 / factor_.data(a)[a];
        sum_.add(gain_.data(a), scale);
        for (Index b = 0; b < a; ++b)
            sum_.add(gain_.data(b), -scale * factor_.data(b)[a]);
        sum_.writeTo(gain_.data(a), gain_.rows());
    }
}

Eigen::Map<Eigen::VectorXd> JointInnovation::findCorrection()
{
    for (Index a = 0; a < size(); ++a)
        sum_.add(gain_.data(a), vectors_[Whitened][a]);
    sum_.writeTo(gain_.data(size()), gain_.rows());
    return gain_[size()];
}

} // namespace rhoscope::kit
