#pragma once

#include "rhoscope/api/filter.h"
#include "rhoscope/api/input.h"
#include "rhoscope/api/observer.h"
#include "rhoscope/estimation/camera_filter.h"

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace rhoscope::kit {

/// Camera filters that differ in their first velocity, of which the most likely so far speaks for all.
///
/// A filter that starts at rest cannot see that its first pixels depend on depth. It settles on a direction of
/// motion by chance, and can keep a wrong one, or the mirror image of the scene, for good. So six more start along
/// the camera's axes. Each is dropped when it falls far behind, and after forty frames only the best goes on.
class CameraStarts final : public api::Filter {
public:
    CameraStarts(const api::Setup& setup, const Configure& configure);
    CameraStarts(const CameraStarts& other);

    void destroy() noexcept override { delete this; }
    api::Filter* clone() const override { return new CameraStarts(*this); }
    api::Filter* branch(const api::Setup& setup, api::Host& host) const override;
    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;

    const api::Estimate& estimate() const override { return best().estimate(); }
    std::uint32_t depthCoordinateCount() const override { return best().depthCoordinateCount(); }
    void describeDepthCoordinate(std::uint32_t index, api::DepthCoordinate& coordinate) const override
    {
        best().describeDepthCoordinate(index, coordinate);
    }
    double metresFromDepthCoordinate(std::uint32_t index, double value) const override
    {
        return best().metresFromDepthCoordinate(index, value);
    }
    double depthCoordinateFromMetres(std::uint32_t index, double metres) const override
    {
        return best().depthCoordinateFromMetres(index, metres);
    }
    bool depthLikelihood(const api::Step& next, api::LandmarkId landmark, std::span<const double> depths,
                         std::span<double> logLikelihoods) const override
    {
        return best().depthLikelihood(next, landmark, depths, logLikelihoods);
    }
    void* extension(std::string_view id) override { return best().extension(id); }

private:
    CameraFilter& best() const { return *filters_.front(); }

    std::vector<std::unique_ptr<CameraFilter>> filters_; ///< the best first
};

/// The body of a plugin's create(): a camera filter with the options that `configure` returns.
api::Filter* createCameraFilter(const api::Setup& setup, api::Host& host, const Configure& configure);

} // namespace rhoscope::kit
