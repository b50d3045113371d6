#pragma once

#include "rhoscope/api/filter.h"
#include "rhoscope/estimation/bearing_measurements.h"
#include "rhoscope/estimation/options.h"

namespace rhoscope::kit {

/// Reads a plugin's parameters. Throws std::invalid_argument, with a message for the user, if they conflict.
using Configure = std::function<FilterOptions(const Parameters&)>;

/// Planar bearing-only SLAM with a dense covariance. A step predicts, updates once with all sightings of known
/// landmarks, guards the depths, converts the landmarks that have become linear, and adds the new ones.
class PlanarFilter final : public api::Filter {
public:
    PlanarFilter(const api::Setup& setup, Configure configure);

    void destroy() noexcept override { delete this; }
    api::Filter* clone() const override { return new PlanarFilter(*this); }

    api::Filter* branch(const api::Setup& setup, api::Host& host) const override;
    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;
    const api::Estimate& estimate() const override { return map_; }

    std::uint32_t depthCoordinateCount() const override { return PlanarMap::coordinateCount; }
    void describeDepthCoordinate(std::uint32_t index, api::DepthCoordinate& coordinate) const override;
    double metresFromDepthCoordinate(std::uint32_t index, double value) const override;
    double depthCoordinateFromMetres(std::uint32_t index, double metres) const override;

    bool depthLikelihood(const api::Step& next, api::LandmarkId landmark, std::span<const double> depths,
                         std::span<double> logLikelihoods) const override;

private:
    bool innovate(BearingMeasurements& measurements, api::Observer* observer, api::StepResult& result);
    bool update(const BearingMeasurements& measurements, api::Observer* observer);
    void guard(std::optional<GaussianState>& beforeUpdate, api::Observer* observer, api::StepResult& result);
    void convert(api::Observer* observer);
    void add(const api::Step& step, api::Observer* observer, api::StepResult& result);

    api::Innovation describe(const KnownSighting& sighting, Index row) const;
    void report(api::Observer* observer, const api::StageReport& stage) const;

    Configure configure_;
    FilterOptions options_;
    PlanarMap map_;
    Innovation innovation_;
};

/// The body of a plugin's create(): a planar filter with the options that `configure` returns, or a refusal with the
/// message of the std::invalid_argument that it throws.
api::Filter* createPlanarFilter(const api::Setup& setup, api::Host& host, const Configure& configure);

} // namespace rhoscope::kit
