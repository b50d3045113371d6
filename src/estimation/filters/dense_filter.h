#pragma once

#include "rhoscope/api/belief.h"
#include "rhoscope/api/filter.h"
#include "rhoscope/api/input.h"
#include "rhoscope/api/linearisation.h"
#include "rhoscope/api/observer.h"
#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/innovation.h"
#include "rhoscope/estimation/landmark_map.h"
#include "rhoscope/estimation/options.h"
#include "rhoscope/estimation/workspace.h"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace rhoscope::kit {

class Compressor;

/// Reads a plugin's parameters. Throws std::invalid_argument, with a message for the user, if they conflict.
using Configure = std::function<FilterOptions(const Parameters&)>;

/// SLAM with a dense covariance, for any sensor. A step predicts, updates once with all sightings of known landmarks,
/// guards the depths, converts the landmarks that have become linear, and adds the new ones.
class DenseFilter : public api::Filter, public api::Linearisation, public api::ActiveLandmarks {
public:
    virtual ~DenseFilter() = default;

    void destroy() noexcept override { delete this; }
    api::Filter* clone() const override { return copy().release(); }
    api::Filter* branch(const api::Setup& setup, api::Host& host) const override;
    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;
    const api::Estimate& estimate() const override { return map(); }

    std::uint32_t depthCoordinateCount() const override { return LandmarkMap::coordinateCount; }
    void describeDepthCoordinate(std::uint32_t index, api::DepthCoordinate& coordinate) const override;
    double metresFromDepthCoordinate(std::uint32_t index, double value) const override;
    double depthCoordinateFromMetres(std::uint32_t index, double metres) const override;
    bool depthLikelihood(const api::Step& next, api::LandmarkId landmark, std::span<const double> depths,
                         std::span<double> logLikelihoods) const override;
    void* extension(std::string_view wanted) override;
    bool expand(const api::Step& step, std::size_t row, std::span<const double> shift, double& residual,
                std::span<double> gradient, std::span<double> hessian) const override;
    bool hasPassive() const override;
    bool activeLandmark(std::size_t index, api::Landmark& landmark) const override;
    std::size_t cloneBytes() const override;

protected:
    /// What one step is working on.
    struct Work {
        api::Observer* observer = nullptr;
        api::StepResult result;
        std::vector<Sighting> known;   ///< those that are still to be used
        std::vector<Sighting> unknown; ///< of landmarks that the map does not have
        std::vector<api::Innovation> reports;
        JointInnovation innovation;
        bool possible = false; ///< whether the innovation of `known` has a positive definite covariance
    };

    DenseFilter(const api::Setup& setup, Configure configure);
    DenseFilter(const DenseFilter&) = default;

    virtual std::unique_ptr<DenseFilter> copy() const = 0;
    virtual const LandmarkMap& map() const = 0;
    virtual LandmarkMap& mutableMap() = 0;
    /// Takes over the parameters of a "what if".
    virtual void reconfigure(const Parameters& parameters);

    /// Whether landmarks that are out of sight may leave the entries and the state of its map. A derived class that
    /// needs only those that a step sights can return true, and then pays only for what is in view.
    virtual bool allowsPassive() const { return false; }
    /// The entries that a step needs, whether they are in the map or not.
    virtual void listNeeded(const api::Step& step, std::vector<api::LandmarkId>& ids) const;
    /// For work on the whole map. They become passive again at the end of the step.
    void activateAll();

    // The parts of a step that a filter may do in its own way.
    /// Sorts the step's sightings into the known and the unknown.
    virtual void gather(const api::Step& step);
    /// Computes the innovation of the known ones.
    virtual bool compute();
    /// Applies the gate, and finds the likelihood of what passes.
    virtual void innovate();
    virtual bool update();
    /// Whether it may be converted or settled once it is linear.
    virtual bool mayChangeForm(const MapEntry& /*entry*/) const { return true; }
    virtual void add(const api::Step& step);

    /// Leaves out the known sightings for which `out` holds, given their place among them.
    void drop(api::SightingUse why, const std::function<bool(Index)>& out);
    /// The squared Mahalanobis length of one known sighting's innovation.
    double squaredDistance(Index sighting) const;
    /// Makes that of the present innovation the step's.
    void noteLikelihood();
    void report(const api::StageReport& stage) const;

    const FilterOptions& options() const { return options_; }
    /// For the landmarks that are added from now on.
    void setDepthPrior(const models::Gaussian& prior) { options_.prior = prior; }
    Work& work() { return work_; }

private:
    void describe();
    void activate(const api::Step& step);
    void listOffenders(const GuardedDepths& depths);
    void guard();
    /// False, with the state as it was, if that made a passive depth offend, which is then active.
    bool applyGuard(GuardedDepths depths);
    void convert();

    Configure configure_;
    FilterOptions options_;
    Hidden<Compressor> compressor_;
    Scratch<Work> work_;
    Scratch<GaussianState> beforeUpdate_;
    Scratch<std::vector<api::LandmarkId>> actedOn_;
    Scratch<std::vector<Index>> depthIndices_;
};

/// The body of a plugin's create(): a new filter, or a refusal with the message of the std::invalid_argument that its
/// constructor throws.
template <typename Filter, typename... Arguments>
api::Filter* create(api::Host& host, const Arguments&... arguments)
{
    try {
        return new Filter(arguments...);
    } catch (const std::invalid_argument& error) {
        host.refuse(error.what());
        return nullptr;
    }
}

} // namespace rhoscope::kit
