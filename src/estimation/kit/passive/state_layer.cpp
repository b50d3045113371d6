#include "rhoscope/estimation/state_layer.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace rhoscope::kit {
namespace {

Eigen::MatrixXd covarianceOf(const GaussianState& state, std::span<const Index> rows, std::span<const Index> columns)
{
    return Eigen::MatrixXd::NullaryExpr(std::ssize(rows), std::ssize(columns),
                                        [&](Index i, Index j) { return state.covariance(rows[i], columns[j]); });
}

/// Writes the states `from` of one Gaussian to the states `to` of another.
void copyStates(const GaussianState& source, std::span<const Index> from, GaussianState& target,
                std::span<const Index> to)
{
    for (Index j = 0; j < std::ssize(from); ++j) {
        target.mutableMean()[to[j]] = source.mean()[from[j]];
        for (Index i = j; i < std::ssize(from); ++i)
            target.setCovariance(to[i], to[j], source.covariance(from[i], from[j]));
    }
}

std::vector<Index> countFrom(Index first, Index count)
{
    std::vector<Index> indices(static_cast<std::size_t>(count));
    std::ranges::generate(indices, [&first] { return first++; });
    return indices;
}

/// Cholesky's factor, kept invertible: an anchor is a copy of the pose, so P is often singular.
Eigen::MatrixXd invertibleRoot(const Eigen::MatrixXd& P)
{
    constexpr double leastPivot = 1e-10;
    const Index size = P.rows();
    Eigen::MatrixXd T = Eigen::MatrixXd::Zero(size, size);
    for (Index j = 0; j < size; ++j) {
        auto column = T.col(j).tail(size - j);
        column = P.col(j).tail(size - j);
        for (Index k = 0; k < j; ++k)
            column -= T(j, k) * T.col(k).tail(size - j);
        column[0] = P(j, j) == 0 ? 1 : std::abs(column[0]) + leastPivot * std::abs(P(j, j));
        column /= std::sqrt(column[0]);
    }
    return T;
}

} // namespace

StateMoments StateMoments::of(const GaussianState& state, Block block)
{
    StateMoments moments{state.mean().segment(block.offset, block.size), Eigen::MatrixXd(block.size, block.size)};
    for (Index j = 0; j < block.size; ++j)
        for (Index i = j; i < block.size; ++i)
            moments.covariance(i, j) = moments.covariance(j, i) = state.covariance(block.offset + i, block.offset + j);
    return moments;
}

StateLayer::StateLayer(GaussianState& state, const Split& split)
    : rows_(Eigen::VectorXd::Zero(std::ssize(split.passive)))
{
    const Index active = std::ssize(split.active);
    copyStates(state, split.passive, rows_, countFrom(0, size()));
    const Eigen::MatrixXd T = invertibleRoot(covarianceOf(state, split.active, split.active));
    const Eigen::MatrixXd Ct = T.triangularView<Eigen::Lower>().solve(covarianceOf(state, split.active, split.passive));

    const Index pairs = split.turned.empty() ? 0 : active;
    const Index scalars = 2 * std::ssize(split.turned) < size() ? active : 0;
    proxies_ = {{split.front, 2 * pairs + scalars}, pairs};
    slopes_.setZero(proxies_.block.size, size());
    slopes_.bottomRows(scalars) = Ct.topRows(scalars);
    for (const Index x : split.turned) {
        slopes_.middleCols<2>(x).setZero();
        for (Index k = 0; k < pairs; ++k)
            slopes_.block<2, 2>(2 * k, x) << Ct(k, x), Ct(k, x + 1), -Ct(k, x + 1), Ct(k, x);
    }

    Eigen::MatrixXd copies = Eigen::MatrixXd::Zero(proxies_.block.size, active); // the proxies are this times u
    for (Index k = 0; k < pairs; ++k)
        copies(2 * k, k) = 1;
    copies.bottomRows(scalars).setIdentity();
    start_ = copies * copies.transpose();
    const Eigen::MatrixXd withActive = copies * T.transpose();

    GaussianState rest(Eigen::VectorXd::Zero(active + proxies_.block.size));
    std::vector<Index> places = countFrom(0, active);
    for (Index& place : places)
        place += place < split.front ? 0 : proxies_.block.size;
    copyStates(state, split.active, rest, places);
    for (Index k = 0; k < proxies_.block.size; ++k) {
        for (Index i = 0; i < active; ++i)
            rest.setCovariance(split.front + k, places[i], withActive(k, i));
        for (Index i = 0; i <= k; ++i)
            rest.setCovariance(split.front + k, split.front + i, start_(k, i));
    }
    state = std::move(rest);
}

StateLayer::Present StateLayer::present(const StateMoments& proxies) const
{
    return {rows_.mean() + slopes_.transpose() * proxies.mean, gainOf(proxies) * slopes_};
}

StateMoments StateLayer::moments(const Present& present, Block rows) const
{
    StateMoments result = StateMoments::of(rows_, rows);
    result.mean = present.mean.segment(rows.offset, rows.size);
    result.covariance.noalias() +=
        present.change.middleCols(rows.offset, rows.size).transpose() * slopes_.middleCols(rows.offset, rows.size);
    result.covariance.triangularView<Eigen::StrictlyUpper>() = result.covariance.transpose();
    return result;
}

GaussianState StateLayer::all(const Present& present) const
{
    const Index count = proxies_.block.size;
    PaddedColumns factors;
    factors.resize(size(), 2 * count);
    for (Index k = 0; k < count; ++k) {
        factors[k] = -present.change.row(k);
        factors[count + k] = slopes_.row(k);
    }
    GaussianState result = rows_;
    result.mutableMean() = present.mean;
    result.subtractProduct(factors, count);
    return result;
}

PassiveReading StateLayer::read(std::span<const Index> rows) const
{
    const std::vector<Index> indices(rows.begin(), rows.end());
    return {{rows_.mean()(indices), covarianceOf(rows_, rows, rows)}, slopes_(Eigen::all, indices)};
}

void StateLayer::carry(std::span<PassiveReading* const> readings, const StateLayer& before) const
{
    const Index count = before.proxies_.block.size;
    Index columns = 0;
    for (const PassiveReading* reading : readings)
        columns += reading->slopes.cols();
    Eigen::MatrixXd D(count, columns);
    columns = 0;
    for (const PassiveReading* reading : readings) {
        D.middleCols(columns, reading->slopes.cols()) = reading->slopes;
        columns += reading->slopes.cols();
    }

    const StateMoments then = StateMoments::of(rows_, {0, count});
    const Eigen::MatrixXd change = before.gainOf(then) * D;
    const Eigen::MatrixXd carried = slopes_.leftCols(count) * D;
    columns = 0;
    for (PassiveReading* reading : readings) {
        auto& [start, slopes] = *reading;
        start.mean += slopes.transpose().lazyProduct(then.mean);
        start.covariance += slopes.transpose().lazyProduct(change.middleCols(columns, slopes.cols()));
        slopes = carried.middleCols(columns, slopes.cols());
        columns += slopes.cols();
    }
}

Unfolding::Unfolding(const GaussianState& active, std::span<const Index> places, Index size)
    : result_(Eigen::VectorXd::Zero(size))
{
    place(active, Eigen::MatrixXd(0, active.size()), places);
}

void Unfolding::add(const StateLayer& layer, std::span<const Index> places)
{
    place(layer.all(layer.present(proxies_)), withProxies_ * layer.slopes(), places);
}

void Unfolding::place(const GaussianState& part, const Eigen::MatrixXd& cross, std::span<const Index> places)
{
    const Block next{std::ranges::find(places, noPlace) - places.begin(), std::ranges::count(places, noPlace)};
    std::vector<Index> from;
    std::vector<Index> to;
    for (Index j = 0; j < part.size(); ++j) {
        if (places[j] == noPlace)
            continue;
        from.push_back(j);
        to.push_back(places[j]);
        for (Index i = 0; i < cross.rows(); ++i)
            result_.setCovariance(placed_[i], places[j], cross(i, j));
    }
    copyStates(part, from, result_, to);

    proxies_ = StateMoments::of(part, next);
    withProxies_.resize(cross.rows() + std::ssize(from), next.size);
    withProxies_.topRows(cross.rows()) = cross.middleCols(next.offset, next.size);
    withProxies_.bottomRows(std::ssize(from)) = covarianceOf(part, from, countFrom(next.offset, next.size));
    placed_.insert(placed_.end(), to.begin(), to.end());
}

} // namespace rhoscope::kit
