#include "rhoscope/models/gaussian.h"

#include "rhoscope/models/angle.h"

namespace rhoscope::models {

double Gaussian::density(double x) const
{
    return std::exp(-0.5 * (x - mean) * (x - mean) / variance) / std::sqrt(2 * pi * variance);
}

double Gaussian::probabilityBelow(double x) const
{
    return 0.5 * std::erfc((mean - x) / std::sqrt(2 * variance));
}

StandardCut cutStandardGaussian(double alpha)
{
    constexpr double fractionFrom = 5;
    constexpr int fractionTerms = 40;
    if (alpha < fractionFrom) {
        const Gaussian standard{0, 1};
        const double lambda = standard.density(alpha) / standard.probabilityBelow(-alpha);
        return {lambda, lambda * (lambda - alpha)};
    }
    // Both pdf and tail underflow near alpha = 38. Laplace's continued fraction gives lambda - alpha directly, as
    // 1 / (alpha + 2 / (alpha + 3 / ...)), and forty terms reach double precision from alpha = 5.
    double excess = 0;
    for (int term = fractionTerms; term >= 1; --term)
        excess = term / (alpha + excess);
    return {alpha + excess, (alpha + excess) * excess};
}

Gaussian truncated(const Gaussian& gaussian, double bound)
{
    const StandardCut cut = cutStandardGaussian((bound - gaussian.mean) / gaussian.sigma());
    return {gaussian.mean + cut.mean * gaussian.sigma(), gaussian.variance * (1 - cut.varianceLoss)};
}

Gaussian translated(const Gaussian& gaussian, double target)
{
    const double move = target - gaussian.mean;
    return {target, gaussian.variance + move * move};
}

} // namespace rhoscope::models
