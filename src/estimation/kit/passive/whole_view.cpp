#include "rhoscope/estimation/whole_view.h"

#include <algorithm>
#include <cstring>

namespace rhoscope::kit {

void WholeView::follow(const LandmarkMap& map)
{
    const GaussianState& state = map.state();
    next_.resize(2 * static_cast<std::size_t>(state.size()));
    Eigen::VectorXd::Map(next_.data(), state.size()) = state.mean();
    double* variances = next_.data() + state.size();
    for (Index i = 0; i < state.size(); ++i)
        variances[i] = state.marginal(i).variance;
    // By bits, since a NaN equals nothing.
    const std::shared_ptr<const MapLayer>& top = map.passive().layers().back();
    if (top == top_ && next_.size() == signature_.size() &&
        std::memcmp(next_.data(), signature_.data(), next_.size() * sizeof(double)) == 0)
        return;
    signature_.swap(next_);
    dense_.reset();
    withVehicle_.clear();
    StateMoments proxies = StateMoments::of(state, map.passive().proxies().block);
    if (top != top_ || proxies.mean != proxies_.mean || proxies.covariance != proxies_.covariance)
        layers_.clear();
    proxies_ = std::move(proxies);
    top_ = top;

    parts_ = PassiveMap::partsOf(map, 0);
    landmarks_.clear();
    byId_.clear();
    for (std::size_t k = 0; k < parts_.size(); ++k) {
        if (!parts_[k].isLandmark)
            continue;
        landmarks_.push_back(k);
        byId_.resize(std::max<std::size_t>(byId_.size(), parts_[k].entry->id + 1));
        byId_[parts_[k].entry->id] = k + 1;
    }
}

std::pair<api::LandmarkId, Block> WholeView::landmark(const LandmarkMap& map, std::size_t index)
{
    const std::lock_guard lock(mutex_);
    follow(map);
    const MapPart& part = parts_[landmarks_[index]];
    return {part.entry->id, {part.offset, part.entry->block.size}};
}

Block WholeView::blockOf(const LandmarkMap& map, api::LandmarkId id)
{
    const std::lock_guard lock(mutex_);
    follow(map);
    if (id >= byId_.size() || byId_[id] == 0)
        return {};
    return {parts_[byId_[id] - 1].offset, parts_[byId_[id] - 1].entry->block.size};
}

Index WholeView::offsetOf(const LandmarkMap& map, const MapEntry& entry)
{
    const std::lock_guard lock(mutex_);
    follow(map);
    return std::ranges::lower_bound(parts_, entry.serial, {}, [](const MapPart& part) { return part.entry->serial; })
        ->offset;
}

WholeView::Isolated WholeView::isolate(const LandmarkMap& map, api::LandmarkId id)
{
    const std::lock_guard lock(mutex_);
    follow(map);
    const MapPart& part = parts_[byId_[id] - 1];
    const auto& layers = map.passive().layers();
    const Block proxies = map.passive().proxies().block;
    const Index front = proxies.offset;
    const std::size_t depth = layers.size() - 1 - part.layer.value(); // both lists run from the newest layer
    const auto layerAt = [&](std::size_t k) -> const StateLayer& { return layers[layers.size() - 1 - k]->states; };
    for (std::size_t k = layers_.size(); k <= depth; ++k)
        layers_.push_back(layerAt(k).present(
            k == 0 ? proxies_ : layerAt(k - 1).moments(layers_.back(), {0, layerAt(k).proxies().block.size})));
    for (std::size_t k = withVehicle_.size(); k <= depth; ++k) {
        const Eigen::MatrixXd withProxies =
            k == 0 ? StateMoments::of(map.state(), {0, front + proxies.size})
                         .covariance.topRightCorner(front, proxies.size)
                   : Eigen::MatrixXd(withVehicle_.back().leftCols(layerAt(k).proxies().block.size));
        withVehicle_.emplace_back(withProxies * layerAt(k).slopes());
    }

    const Block rows = part.entry->block;
    Eigen::VectorXd mean(front + rows.size);
    mean << map.state().mean().head(front), layers_[depth].mean.segment(rows.offset, rows.size);
    Isolated result{*part.entry, GaussianState(mean)};
    result.entry.block.offset = front;
    for (Index j = 0; j < mean.size(); ++j)
        for (Index i = j; i < mean.size(); ++i)
            result.state.setCovariance(i, j,
                                       i < front   ? map.state().covariance(i, j)
                                       : j < front ? withVehicle_[depth](j, rows.offset + i - front)
                                                   : layerAt(depth).covariance(layers_[depth], rows.offset + i - front,
                                                                               rows.offset + j - front));
    return result;
}

void WholeView::covarianceRow(const LandmarkMap& map, Index row, std::span<double> values)
{
    const std::lock_guard lock(mutex_);
    follow(map);
    if (!dense_)
        dense_ = PassiveMap::unfolded(map, 0, parts_);
    dense_->copyColumn(row, values.data());
}

} // namespace rhoscope::kit
