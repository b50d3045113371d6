#include "rhoscope/estimation/innovation.h"

#include "rhoscope/models/angle.h"

#include <array>
#include <numbers>

namespace rhoscope::kit {

namespace {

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

bool JointInnovation::compute(const GaussianState& state, const VectorView& point, const Measurements& measurements,
                              Derivatives derivatives)
{
    const bool exists = rows_.expand(measurements, point, derivatives);
    const Index count = size();
    vectors_.resize(count, 2);
    if (!exists)
        return false;

    gatherColumns(state);
    gain_.resize(state.size(), count + 1);
    covariance_.resize(count, count);

    for (Index b = 0; b < count; ++b) {
        const MeasurementRow& row = rows()[b];
        for (Index i = 0; i < row.indices.size(); ++i)
            sum_.add(columnOf_[row.indices[i]], row.gradient[i]);
        for (Index i = 0; i < row.relative; ++i)
            sum_.add(columnOf_[i], -row.gradient[i]);
        sum_.writeTo(gain_.data(b), state.size());
    }
    for (Index a = 0; a < count; ++a) {
        const MeasurementRow& row = rows()[a];
        for (Index b = 0; b <= a; ++b)
            covariance_.data(b)[a] = row.times(gain_.data(b));
        covariance_.data(a)[a] += row.noise;
        vectors_[0][a] = row.residual;
    }
    if (derivatives == Derivatives::Second)
        addSecondOrderTerms();
    return factorise();
}

void JointInnovation::gatherColumns(const GaussianState& state)
{
    Index most = 0;
    for (const MeasurementRow& row : rows())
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
    for (const MeasurementRow& row : rows()) {
        for (Index i = 0; i < row.relative; ++i)
            gather(i);
        for (const Index index : row.indices)
            gather(index);
    }
}

// Number the variables of all the Hessians through, as y = T x. With M the block-diagonal matrix of the Hessians, let
// A = T P T' M. Then tr(M_a P M_b P) is the sum of A_ij A_ji over the variables i of row a and j of row b.
void JointInnovation::addSecondOrderTerms()
{
    variables_.clear();
    firstVariable_.assign(1, 0);
    for (const MeasurementRow& row : rows()) {
        for (Index i = 0; i < row.hessian.rows(); ++i)
            variables_.push_back({row.indices[i], i < row.relative ? i : mostRelative});
        firstVariable_.push_back(std::ssize(variables_));
    }
    const Index total = firstVariable_.back();

    // T times each column of P that is needed: those of the variables, and then those that they are relative to.
    folded_.resize(total, total + mostRelative);
    for (Index j = 0; j < total + mostRelative; ++j) {
        const auto state = static_cast<std::size_t>(j < total ? variables_[j].state : j - total);
        const double* source = state < columnOf_.size() ? columnOf_[state] : nullptr;
        if (!source)
            continue;
        const std::array<double, mostRelative + 1> origins{source[0], source[1], source[2], 0};
        double* column = folded_.data(j);
        for (Index i = 0; i < total; ++i)
            column[i] = source[variables_[i].state] - origins[variables_[i].origin];
    }

    curved_.resize(total, total);
    for (Index b = 0; b < size(); ++b) {
        const MeasurementRow& row = rows()[b];
        const Index first = firstVariable_[b];
        const Index width = row.hessian.rows();
        std::array<const double*, maxLocalSize> columns{};
        for (Index k = 0; k < width; ++k) {
            columns[k] = folded_.data(first + k);
            if (k < row.relative)
                folded_[first + k] -= folded_[total + k];
        }
        for (Index j = 0; j < width; ++j)
            combineColumns(curved_.data(first + j), total, columns.data(), row.hessian.col(j).data(), width);
    }

    const double* A = curved_.data();
    const Index stride = curved_.stride();
    double* products = folded_.data();
    for (Index b = 0; b < size(); ++b) {
        const Index first = firstVariable_[b];
        const Index width = firstVariable_[b + 1] - first;
        if (width == 0)
            continue;
        if (width == 2)
            sumMirrored<2>(A, stride, first, width, total, products);
        else if (width == 4)
            sumMirrored<4>(A, stride, first, width, total, products);
        else
            sumMirrored<0>(A, stride, first, width, total, products);
        for (Index a = b; a < size(); ++a)
            covariance_.data(b)[a] += 0.5 * (products[firstVariable_[a + 1]] - products[firstVariable_[a]]);
        for (Index j = first; j < first + width; ++j)
            vectors_[0][b] -= 0.5 * A[j * stride + j];
    }
}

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
    vectors_[1] = vectors_[0];
    whiten(vectors_.data(1));
    return std::isfinite(vectors_[1].sum());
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

void JointInnovation::solve(Eigen::Ref<Eigen::VectorXd> v) const
{
    whiten(v.data());
    for (Index j = size() - 1; j >= 0; --j)
        v[j] = (v[j] - factor_[j].tail(size() - j - 1).dot(v.tail(size() - j - 1))) / factor_[j][j];
}

double JointInnovation::logLikelihood() const
{
    // One logarithm for many factors, taken before their product can leave the range of a double.
    double halfLogDeterminant = 0;
    double product = 1;
    for (Index j = 0; j < size(); ++j) {
        product *= factor_.data(j)[j];
        if (j + 1 == size() || product < 1e-100 || product > 1e100)
            halfLogDeterminant += std::log(std::exchange(product, 1));
    }
    return -0.5 * squaredLength() - halfLogDeterminant - 0.5 * static_cast<double>(size()) * std::log(2 * models::pi);
}

void JointInnovation::correct(GaussianState& state)
{
    correctCovariance(state);
    for (Index a = 0; a < size(); ++a)
        sum_.add(gain_.data(a), vectors_[1][a]);
    sum_.writeTo(gain_.data(size()), state.size());
    state.mutableMean() += gain_[size()];
}

void JointInnovation::correctCovariance(GaussianState& state)
{
    for (Index a = 0; a < size(); ++a) {
        const double scale = 1 / factor_.data(a)[a];
        sum_.add(gain_.data(a), scale);
        for (Index b = 0; b < a; ++b)
            sum_.add(gain_.data(b), -scale * factor_.data(b)[a]);
        sum_.writeTo(gain_.data(a), state.size());
    }
    state.subtractOuter(gain_, size());
}

} // namespace rhoscope::kit
