#include "rhoscope/estimation/gaussian_state.h"

#include <cassert>

namespace rhoscope::kit {

GaussianState::GaussianState(const Eigen::VectorXd& mean)
    : mean_(mean), lower_(Eigen::MatrixXd::Zero(mean.size(), mean.size()))
{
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

void GaussianState::addColumn(Index index, double weight, Eigen::Ref<Eigen::VectorXd> sum) const
{
    const Index below = size() - index;
    sum.head(index) += weight * lower_.row(index).head(index).transpose();
    sum.tail(below) += weight * lower_.col(index).segment(index, below);
}

void GaussianState::addProduct(const Combination& phi, Eigen::Ref<Eigen::VectorXd> sum) const
{
    for (Index k = 0; k < phi.indices.size(); ++k)
        addColumn(phi.indices[k], phi.weights[k], sum);
}

void GaussianState::subtractOuter(const Eigen::MatrixXd& W)
{
    // Packing for the blocked product costs more than it saves on a single column.
    if (W.cols() == 1)
        addOuter(W.col(0), -1);
    else
        lower_.topLeftCorner(size(), size()).selfadjointView<Eigen::Lower>().rankUpdate(W, -1);
}

void GaussianState::addOuter(const Eigen::VectorXd& v, double weight)
{
    for (Index j = 0; j < size(); ++j)
        if (v[j] != 0)
            lower_.col(j).segment(j, size() - j) += weight * v[j] * v.tail(size() - j);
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
    const Block added{size(), value.size()};
    const Index needed = size() + added.size;
    if (needed > lower_.rows()) {
        const Index capacity = needed + needed / 8 + 16;
        lower_.conservativeResizeLike(Eigen::MatrixXd::Zero(capacity, capacity));
    }
    mean_.conservativeResize(needed);
    lower_.block(added.offset, 0, added.size, needed).setZero();
    writeFunction(added, source, value, J, noise);
    return added;
}

void GaussianState::writeFunction(Block target, Block source, const LocalVector& value, const LocalMatrix& J,
                                  const LocalMatrix& noise)
{
    columns_.setZero(size(), std::max(columns_.cols(), target.size));
    for (Index j = 0; j < target.size; ++j)
        for (Index k = 0; k < source.size; ++k)
            if (J(j, k) != 0)
                addColumn(source.offset + k, J(j, k), columns_.col(j));
    const LocalMatrix own = J.lazyProduct(columns_.block(source.offset, 0, source.size, target.size)) + noise;
    columns_.block(target.offset, 0, target.size, target.size) = own;

    for (Index j = 0; j < target.size; ++j) {
        const Index index = target.offset + j;
        lower_.row(index).head(index) = columns_.col(j).head(index).transpose();
        lower_.col(index).segment(index, size() - index) = columns_.col(j).tail(size() - index);
    }
    mean_.segment(target.offset, target.size) = value;
}

void GaussianState::remove(Block block)
{
    const Index remaining = size() - block.size;
    for (Index j = 0; j < remaining; ++j) {
        const double* from = lower_.col(j < block.offset ? j : j + block.size).data();
        const Index first = std::max(j, block.offset);
        std::copy(from + first + block.size, from + size(), lower_.col(j).data() + first);
    }
    std::copy(mean_.data() + block.offset + block.size, mean_.data() + size(), mean_.data() + block.offset);
    mean_.conservativeResize(remaining);
}

bool GaussianState::isFinite() const
{
    return mean_.allFinite() && lower_.diagonal().head(size()).allFinite();
}

} // namespace rhoscope::kit
