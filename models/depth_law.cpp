#include "rhoscope/models/depth_law.h"

#include <Eigen/Core>

#include <cmath>

namespace rhoscope::models {

InverseDepth NegativeLogLaw::inverseDepth(double l) const
{
    const double value = std::exp(b_ * l) / a_;
    return {value, b_ * value, b_ * b_ * value};
}

double NegativeLogLaw::coordinate(double depth) const
{
    return -std::log(depth / a_) / b_;
}

Gaussian evenDepthPrior(const DepthLaw& law, double nearest, double farthest)
{
    constexpr int count = 100;
    Eigen::Array<double, count, 1> values;
    for (int i = 0; i < count; ++i)
        values[i] = law.coordinate(nearest + (farthest - nearest) * i / (count - 1));
    const double mean = values.mean();
    return {mean, (values - mean).square().sum() / (count - 1)};
}

Gaussian montielPrior(double nearest)
{
    return {1 / (2 * nearest), 1 / (16 * nearest * nearest)};
}

} // namespace rhoscope::models
