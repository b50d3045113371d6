#include "rhoscope/estimation/depth_watch.h"

#include "rhoscope/models/landmark.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace rhoscope::kit {

void DepthWatch::follow(const LandmarkMap& map, const FilterOptions& options)
{
    const std::size_t layers = map.passive().layers().size();
    if (layers > tables_.size())
        addLayer(map, options);
    tables_.resize(layers);
    due_.assign(layers == 0 ? 0 : tables_.back()->size(), {});
    gone_ = {};
    const Block block = map.passive().proxies().block;
    proxies_ = map.state().mean().segment(block.offset, block.size);
    sensor_ = map.sensorPosition();
}

void DepthWatch::addLayer(const LandmarkMap& map, const FilterOptions& options)
{
    const auto& layers = map.passive().layers();
    const MapLayer& layer = *layers.back();
    std::vector<Watched> table = tables_.empty() ? std::vector<Watched>() : *tables_.back();
    if (!table.empty()) {
        std::vector<PassiveReading*> readings(table.size());
        std::ranges::transform(table, readings.begin(), [](Watched& watched) { return &watched.reading; });
        layer.states.carry(readings, layers[layers.size() - 2]->states);
    }
    const bool guards = options.guard && std::isfinite(options.law->describe().lowerBound);
    for (const MapEntry& entry : layer.entries) {
        const bool converts = options.convertBelow > 0 && entry.mayChangeForm;
        if (!entry.isAnchored() || !(guards || converts))
            continue;
        std::vector<Index> rows(static_cast<std::size_t>(converts ? entry.block.size : 1));
        std::iota(rows.begin(), rows.end(), converts ? entry.block.offset : entry.depthIndex());
        table.push_back({entry.id, entry.coordinate, layer.states.read(rows)});
    }
    tables_.push_back(std::make_shared<const std::vector<Watched>>(std::move(table)));
}

const DepthWatch::Alarms& DepthWatch::look(const LandmarkMap& map, const FilterOptions& options)
{
    alarms_.offending.clear();
    alarms_.linear.clear();
    if (due_.empty())
        return alarms_;
    const auto proxies = map.state().mean().segment(map.passive().proxies().block.offset, proxies_.size());
    gone_.proxies += (proxies - proxies_).norm();
    gone_.sensor += (map.sensorPosition() - sensor_).norm();
    proxies_ = proxies;
    sensor_ = map.sensorPosition();
    for (std::size_t k = 0; k < due_.size(); ++k) {
        if (gone_.proxies < due_[k].proxies && gone_.sensor < due_[k].sensor)
            continue;
        const Ways free = lookAt((*tables_.back())[k], map, options);
        due_[k] = {gone_.proxies + free.proxies, gone_.sensor + free.sensor};
    }
    return alarms_;
}

DepthWatch::Ways DepthWatch::lookAt(const Watched& watched, const LandmarkMap& map, const FilterOptions& options)
{
    constexpr double endless = std::numeric_limits<double>::infinity();
    const auto& [start, D] = watched.reading;
    const LocalVector mean = start.mean + D.transpose().lazyProduct(proxies_);
    const Index depth = mean.size() / 2;
    const double depthSlope = D.col(depth).norm();
    Ways free{endless, endless};
    if (options.guard) {
        const double margin = mean[depth] - GuardedDepths{.bound = options.law->describe().lowerBound}.target();
        if (margin < 0)
            alarms_.offending.push_back(watched.id);
        free.proxies = margin < 0 ? 0 : margin / depthSlope;
    }
    if (mean.size() == 1)
        return free;

    models::SpatialLandmark landmark{Eigen::Vector3d::Zero(), mean[depth], mean[depth + 1],
                                     depth == 3 ? mean[depth + 2] : 0};
    landmark.anchor.head(depth) = mean.head(depth);
    const models::DepthLaw& law = map.law(watched.coordinate);
    // The proxies cannot take more off its variance than they explain.
    const double leastVariance = std::max(start.covariance(depth, depth) - depthSlope * depthSlope, 0.0);
    const double leastIndex = models::linearityIndex(landmark, leastVariance, law, sensor_);
    if (!(leastIndex > options.convertBelow)) {
        const StateLayer& layer = map.passive().layers().back()->states;
        const Eigen::MatrixXd gain = layer.gainOf(StateMoments::of(map.state(), layer.proxies().block));
        const double variance = start.covariance(depth, depth) + D.col(depth).dot(gain * D.col(depth));
        if (models::isLinear(landmark, variance, law, sensor_, options.convertBelow))
            alarms_.linear.push_back(watched.id);
        return {};
    }

    // Bounds on the slopes of log(index). Each way may use up a quarter of the margin, which leaves half for curvature.
    constexpr double byAngle = 4; // the cosine in the index is at least a quarter
    constexpr double mostMargin = 0.4;
    const double share = std::min(std::log(leastIndex / options.convertBelow), mostMargin) / 4;
    const auto [q, slope, curvature] = law.inverseDepth(landmark.coordinate);
    const Eigen::Vector3d ray = models::rayAt(landmark.azimuth, landmark.elevation).direction;
    const double byPosition = (byAngle + 1) / (landmark.anchor - sensor_ + ray / q).norm();
    const double angleSlope = D.rightCols(depth - 1).norm();
    const double byProxies =
        byPosition * (D.leftCols(depth).norm() + angleSlope / std::abs(q) + depthSlope * std::abs(slope) / (q * q)) +
        byAngle * angleSlope + depthSlope * (std::abs(curvature / slope) + 2 * std::abs(slope / q));
    return {std::min(share / byProxies, free.proxies), share / byPosition};
}

} // namespace rhoscope::kit
