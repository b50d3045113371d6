#pragma once

#include "rhoscope/estimation/kernels.h"

#include <Eigen/Core>

#include <algorithm>
#include <iterator>
#include <memory>
#include <utility>
#include <vector>

namespace rhoscope::kit {

using Eigen::Index;
using VectorView = Eigen::Ref<const Eigen::VectorXd>;

/// Columns to work in, padded for the kernels. Their memory only ever grows, so a step soon allocates nothing.
class PaddedColumns {
public:
    /// What they held is lost, but for the padding, which is zero.
    void resize(Index rows, Index count)
    {
        rows_ = rows;
        stride_ = padded(rows);
        if (const Index needed = stride_ * count; needed + kernelBlock > values_.size())
            values_.setZero(needed + std::min(needed, mostSpare + needed / 8) + kernelBlock);
        for (Index j = 0; j < count && rows < stride_; ++j)
            Eigen::Matrix<double, kernelBlock, 1>::Map(data(j + 1) - kernelBlock).setZero();
    }

    Index rows() const { return rows_; }
    Index stride() const { return stride_; }
    double* data(Index column = 0) { return values_.data() + column * stride_; }
    const double* data(Index column = 0) const { return values_.data() + column * stride_; }
    Eigen::Map<Eigen::VectorXd> operator[](Index column) { return {data(column), rows_}; }
    Eigen::Map<const Eigen::VectorXd> operator[](Index column) const { return {data(column), rows_}; }

private:
    static constexpr Index mostSpare = 1'000'000; ///< values, beyond an eighth

    Eigen::VectorXd values_;
    Index rows_ = 0;
    Index stride_ = 0;
};

/// Its name in release 0.1, kept for plugins.
using Columns = PaddedColumns;

/// A weighted sum of padded columns, gathered term by term.
class ColumnSum {
public:
    void add(const double* column, double weight)
    {
        columns_.push_back(column);
        weights_.push_back(weight);
    }

    /// And begins the next.
    void writeTo(double* sum, Index size)
    {
        combineColumns(sum, size, columns_.data(), weights_.data(), std::ssize(weights_));
        columns_.clear();
        weights_.clear();
    }

private:
    std::vector<const double*> columns_;
    std::vector<double> weights_;
};

/// A member that means nothing between two steps. A copy starts afresh, which keeps clones small.
template <typename T>
struct Scratch : T {
    Scratch() = default;
    Scratch(const Scratch& /*other*/) : T() {}
    Scratch& operator=(const Scratch& /*other*/) { return *this; } // NOLINT(bugprone-unhandled-self-assignment)
    ~Scratch() = default;
};

/// A member whose type need not be complete where its owner is declared. A copy of this is a copy of that.
template <typename T>
class Hidden {
public:
    /// Only here must T be complete.
    explicit Hidden(std::in_place_t /*tag*/)
        : copy_([](const T& value) { return std::make_shared<T>(value); }), value_(std::make_shared<T>())
    {
    }
    Hidden(const Hidden& other) : copy_(other.copy_), value_(copy_(*other.value_)) {}
    Hidden& operator=(const Hidden& other)
    {
        if (this != &other)
            value_ = copy_(*other.value_);
        return *this;
    }
    ~Hidden() = default;

    T& operator*() { return *value_; }
    const T& operator*() const { return *value_; }
    T* operator->() { return value_.get(); }
    const T* operator->() const { return value_.get(); }

private:
    std::shared_ptr<T> (*copy_)(const T&);
    std::shared_ptr<T> value_;
};

} // namespace rhoscope::kit
