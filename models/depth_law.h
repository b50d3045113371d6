#pragma once

#include "rhoscope/models/gaussian.h"

#include <limits>
#include <string_view>

namespace rhoscope::models {

/// An inverse depth with its first two derivatives by the depth coordinate.
struct InverseDepth {
    double value;
    double slope;
    double curvature;
};

/// The number that a filter keeps in place of a landmark's depth, and how it maps to metres.
class DepthLaw {
public:
    struct Description {
        std::string_view name;
        std::string_view symbol;
        std::string_view unit;
        /// Below this the coordinate stands for a negative depth.
        double lowerBound = -std::numeric_limits<double>::infinity();
    };

    virtual ~DepthLaw() = default;

    /// The texts must outlive the law.
    virtual Description describe() const = 0;

    /// A law is stated by its inverse depth because that stays finite for a landmark at infinity.
    virtual InverseDepth inverseDepth(double coordinate) const = 0;

    virtual double coordinate(double depth) const = 0;
    virtual double depth(double coordinate) const { return 1 / inverseDepth(coordinate).value; }
};

/// depth = 1 / rho
class InverseDepthLaw final : public DepthLaw {
public:
    Description describe() const override { return {"inverse depth", "ρ", "1/m", 0}; }
    InverseDepth inverseDepth(double rho) const override { return {rho, 1, 0}; }
    double coordinate(double depth) const override { return 1 / depth; }
};

/// depth = a exp(-b l) (Parsley and Julier, sections V and VI-B)
class NegativeLogLaw final : public DepthLaw {
public:
    NegativeLogLaw(double a, double b) : a_(a), b_(b) {}

    Description describe() const override { return {"negative log depth", "l", ""}; }
    InverseDepth inverseDepth(double l) const override;
    double coordinate(double depth) const override;

private:
    double a_;
    double b_;
};

/// The depth itself, along the ray of the first sighting.
class RangeLaw final : public DepthLaw {
public:
    Description describe() const override { return {"range", "r", "m", 0}; }
    InverseDepth inverseDepth(double r) const override { return {1 / r, -1 / (r * r), 2 / (r * r * r)}; }
    double coordinate(double depth) const override { return depth; }
    double depth(double r) const override { return r; }
};

/// The mean and sample variance of the coordinate over 100 evenly spaced depths (Parsley and Julier, section VI).
Gaussian evenDepthPrior(const DepthLaw& law, double nearest, double farthest);

/// The inverse depth whose two-sigma interval runs from `nearest` to infinity (Montiel et al., eq. 25).
Gaussian montielPrior(double nearest);

} // namespace rhoscope::models
