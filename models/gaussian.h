#pragma once

#include <cmath>

namespace rhoscope::models {

/// A Gaussian in one variable.
struct Gaussian {
    double mean = 0;
    double variance = 0;

    double sigma() const { return std::sqrt(variance); }
    double density(double x) const;
    double probabilityBelow(double x) const;
};

/// How far inside its bound a guard wants a depth coordinate (Parsley and Julier, section IV-B).
inline constexpr double guardMargin = 1e-6;

/// What remains of a standard Gaussian when all below alpha is cut away.
struct StandardCut {
    double mean;         ///< lambda = pdf(alpha) / (1 - cdf(alpha))
    double varianceLoss; ///< lambda (lambda - alpha), which is one less the variance
};

/// Accurate however far out in the tail alpha lies.
StandardCut cutStandardGaussian(double alpha);

/// The first two moments of what lies above `bound` (Parsley and Julier, section IV-A).
Gaussian truncated(const Gaussian& gaussian, double bound);

/// The mean moved to `target`, and the variance grown by the square of the move (section IV-B).
Gaussian translated(const Gaussian& gaussian, double target);

} // namespace rhoscope::models
