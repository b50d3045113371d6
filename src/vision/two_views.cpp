#include "two_views.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <numeric>
#include <random>

namespace rhoscope::vision {

namespace {

using Vector9 = Eigen::Matrix<double, 9, 1>;

/// The matrix E of unit norm with the least sum of (after' E before)^2, by inverse iteration.
Eigen::Matrix3d fitEpipolar(std::span<const RayPair> pairs, std::span<const std::size_t> chosen)
{
    Eigen::Matrix<double, 9, 9> normal = 1e-12 * Eigen::Matrix<double, 9, 9>::Identity();
    for (const std::size_t i : chosen) {
        const Eigen::Matrix3d outer = pairs[i].after * pairs[i].before.transpose();
        const Eigen::Map<const Vector9> row(outer.data());
        normal += row.lazyProduct(row.transpose());
    }
    const Eigen::LLT<Eigen::Matrix<double, 9, 9>> factor(normal);
    Vector9 least = Vector9::LinSpaced(1, 9).cwiseSqrt();
    for (int iteration = 0; iteration < 6; ++iteration)
        least = factor.solve(least).normalized();
    return Eigen::Map<const Eigen::Matrix3d>(least.data());
}

/// Sampson's distance, squared.
double epipolarMisfit(const Eigen::Matrix3d& E, const RayPair& pair)
{
    const Eigen::Vector3d line = E * pair.before;
    const double product = pair.after.dot(line);
    return product * product / (line.squaredNorm() + (E.transpose() * pair.after).squaredNorm() + 1e-18);
}

} // namespace

std::vector<bool> findStrays(std::span<const RayPair> pairs, double tolerance)
{
    constexpr std::size_t leastPairs = 24;
    constexpr std::size_t sampleSize = 8;
    constexpr int samples = 40;
    constexpr int refits = 3;
    constexpr double mediansAllowed = 6; // four sigmas
    std::vector<bool> strays(pairs.size());
    if (pairs.size() < leastPairs)
        return strays;

    const double bound = tolerance * tolerance;
    std::vector<double> best(pairs.size(), 0);
    std::vector<double> misfits(pairs.size());
    double leastCost = std::numeric_limits<double>::infinity();
    const auto consider = [&](std::span<const std::size_t> chosen) {
        const Eigen::Matrix3d E = fitEpipolar(pairs, chosen);
        double cost = 0;
        for (std::size_t i = 0; i < pairs.size(); ++i)
            cost += std::min(bound, misfits[i] = epipolarMisfit(E, pairs[i]));
        if (cost < leastCost) {
            leastCost = cost;
            best.swap(misfits);
        }
    };
    std::vector<std::size_t> order(pairs.size());
    std::iota(order.begin(), order.end(), 0);
    consider(order);
    std::minstd_rand engine;
    for (int sample = 0; sample < samples; ++sample) {
        for (std::size_t i = 0; i < sampleSize; ++i)
            std::swap(order[i], order[i + engine() % (order.size() - i)]);
        consider(std::span(order).first(sampleSize));
    }
    for (int refit = 0; refit < refits; ++refit) {
        order.clear();
        for (std::size_t i = 0; i < pairs.size(); ++i)
            if (best[i] < (refits - refit) * bound)
                order.push_back(i);
        consider(order);
    }

    misfits = best;
    const auto median = misfits.begin() + std::ssize(misfits) / 2;
    std::ranges::nth_element(misfits, median);
    for (std::size_t i = 0; i < pairs.size(); ++i)
        strays[i] = best[i] > std::max(bound, mediansAllowed * mediansAllowed * *median);
    return strays;
}

} // namespace rhoscope::vision
