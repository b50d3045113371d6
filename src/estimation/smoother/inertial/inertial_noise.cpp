// Where a log states no inertial noise, it is estimated twice. White noise of density s gives means over a time T a
// variance of s^2 / T, and their second differences six times that. This needs no solution, and is the start.
//
// A solution leaves each row a residual r of variance q, its redundancy, if the noise is right. So each density is then
// multiplied by sqrt(sum r^2 / sum q) over its own rows, and the graph solved again (Foerstner's variance components).
// That takes in whatever else the samples get wrong, such as vibration, and the jitter of their clock.

#include "inertial_noise.h"

#include <algorithm>

namespace rhoscope::kit {

namespace {

/// For a hand-held camera with no inertial sensor: how its velocity, its attitude and its rate wander.
constexpr api::InertialNoise smoothMotion{1, 0.1, 0, 1.5};
/// Even samples with no noise are not integrated exactly.
constexpr api::InertialNoise leastNoise{1e-3, 5e-5};
/// No working sensor is worse. A larger estimate would explain a wrong mounting away.
constexpr api::InertialNoise mostNoise{0.1, 0.005};

api::InertialNoise bounded(api::InertialNoise noise, double accelerometer, double gyroscope)
{
    if (std::isfinite(accelerometer + gyroscope)) {
        noise.accelerometer = std::clamp(accelerometer, leastNoise.accelerometer, mostNoise.accelerometer);
        noise.gyroscope = std::clamp(gyroscope, leastNoise.gyroscope, mostNoise.gyroscope);
    }
    return noise;
}

/// Of a Gaussian with these absolute values.
double sigmaByMedian(std::vector<double>& sizes)
{
    constexpr double gaussianMedianSize = 0.6745;
    const auto middle = sizes.begin() + std::ssize(sizes) / 2;
    std::ranges::nth_element(sizes, middle);
    return sizes.empty() ? api::none : *middle / gaussianMedianSize;
}

Eigen::Matrix<double, 6, 1> meansOf(const Increment& increment)
{
    Eigen::Matrix<double, 6, 1> sums;
    sums << increment.velocity, models::rotationVector(increment.rotation);
    return sums / increment.duration;
}

api::InertialNoise noiseFromResiduals(const InertialGraph& graph, std::span<const RowFit> rows)
{
    // As if a few rows had fitted as they should, so that next to no freedom changes nothing.
    ResidualSum force{2, 2};
    ResidualSum rate{2, 2};
    for (std::size_t node = 1; node < graph.nodes().size(); ++node) {
        const std::span<const RowFit> own = rows.subspan(node * part::count, part::count);
        force.add(own.subspan(part::position, 3));
        rate.add(own.subspan(part::rotation, 3));
        force.add(own.subspan(part::velocity, 3));
    }
    return bounded(graph.noise(), graph.noise().accelerometer * std::sqrt(force.squares / force.freedom),
                   graph.noise().gyroscope * std::sqrt(rate.squares / rate.freedom));
}

} // namespace

api::InertialNoise statedNoise(const api::Setup& setup)
{
    api::InertialNoise noise = setup.inertialNoise ? *setup.inertialNoise : smoothMotion;
    noise.accelerometer = std::max(noise.accelerometer, leastNoise.accelerometer);
    noise.gyroscope = std::max(noise.gyroscope, leastNoise.gyroscope);
    return noise;
}

api::InertialNoise noiseOver(const Preintegration& samples, api::InertialNoise noise)
{
    if (!noise.isStated && samples.isInterpolated()) {
        noise.accelerometer = 2 * mostNoise.accelerometer;
        noise.gyroscope = 2 * mostNoise.gyroscope;
    }
    return noise;
}

api::InertialNoise noiseFromRoughness(const InertialGraph& graph)
{
    std::array<std::vector<double>, 6> sizes;
    for (std::size_t node = 3; node < graph.nodes().size(); ++node) {
        const Increment& middle = graph.samples(node - 1).increment();
        const Eigen::Matrix<double, 6, 1> bend = meansOf(graph.samples(node - 2).increment()) - 2 * meansOf(middle) +
                                                 meansOf(graph.samples(node).increment());
        if (bend.allFinite() && !graph.samples(node - 1).isInterpolated())
            for (int axis = 0; axis < 6; ++axis)
                sizes[axis].push_back(std::abs(bend[axis]) * std::sqrt(middle.duration / 6));
    }
    constexpr std::size_t fewest = 5;
    if (sizes[0].size() < fewest)
        return bounded(graph.noise(), mostNoise.accelerometer / 5, mostNoise.gyroscope / 5);
    // The quietest axis has the least motion in it.
    const auto quietest = [&](std::size_t first) {
        return std::min(
            {sigmaByMedian(sizes[first]), sigmaByMedian(sizes[first + 1]), sigmaByMedian(sizes[first + 2])});
    };
    return bounded(graph.noise(), quietest(0), quietest(3));
}

void fitNoise(InertialGraph& graph)
{
    constexpr int rounds = 3;
    constexpr int iterations = 8;
    // A narrow loss weighs sightings as if they were noisier than they are, and the samples would seem the better for
    // it.
    graph.setWeighing(SlamGraph::Weighing::Plain);
    LeastSquares solver(graph);
    for (int round = 0; round < rounds; ++round) {
        solver.minimise(iterations, 1);
        if (const std::vector<RowFit> rows = solver.rowFits(); !rows.empty())
            graph.setNoise(noiseFromResiduals(graph, rows));
    }
    graph.setWeighing(SlamGraph::Weighing::Robust);
}

} // namespace rhoscope::kit
