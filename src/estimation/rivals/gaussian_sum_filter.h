#pragma once

#include "ray_map.h"
#include "rhoscope/api/belief.h"
#include "rhoscope/estimation/planar_filter.h"

#include <memory>
#include <optional>
#include <vector>

namespace rhoscope::kit {

/// Each landmark begins as a geometric series of Gaussians along its ray (Kwok and Dissanayake, 2004), all in one
/// state. A sighting weighs them, and is shared out among them so that it counts once (Sola et al., 2005).
///
/// To the planar filter underneath, each member is a landmark. So ids are translated on the way in and on the way out.
class GaussianSumFilter final : public PlanarFilter, public api::Mixtures, public api::StateLayout {
public:
    explicit GaussianSumFilter(const api::Setup& setup);
    GaussianSumFilter(const GaussianSumFilter& other);
    GaussianSumFilter& operator=(const GaussianSumFilter&) = delete;
    ~GaussianSumFilter() override = default;

    void step(const api::Step& step, api::Observer* observer, api::StepResult& result) override;
    const api::Estimate& estimate() const override { return view_; }
    std::uint32_t depthCoordinateCount() const override { return inverseCoordinate_ + 1; }
    bool depthLikelihood(const api::Step& next, api::LandmarkId landmark, std::span<const double> depths,
                         std::span<double> logLikelihoods) const override;
    bool expand(const api::Step& step, std::size_t row, std::span<const double> shift, double& residual,
                std::span<double> gradient, std::span<double> hessian) const override;
    void* extension(std::string_view wanted) override;
    bool member(api::LandmarkId landmark, std::size_t index, api::Member& member) const override;
    bool part(std::size_t index, api::StatePart& part) const override;
    bool activeLandmark(std::size_t index, api::Landmark& landmark) const override;

protected:
    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<GaussianSumFilter>(*this); }
    void reconfigure(const Parameters& parameters) override;
    bool allowsPassive() const override { return true; }
    void listNeeded(const api::Step& step, std::vector<api::LandmarkId>& ids) const override;
    void gather(const api::Step& step) override;
    bool update() override;
    bool mayChangeForm(const MapEntry& entry) const override;
    void add(const api::Step& step) override;

private:
    class Translator;
    enum class Form { Depth, LogDepth, InverseDepth, Mixed };
    struct Settings {
        Form form = Form::Depth;
        std::vector<double> depths; ///< of the members of a new ray
        double spread = 0;          ///< each one's sigma over its depth
        double pruneBelow = 0;      ///< times the even weight
        double mergeBelow = 0;
        bool sharesByWeight = false;

        /// Throws std::invalid_argument.
        static Settings of(const Parameters& parameters);
    };
    /// How well each member of a ray predicted a sighting.
    struct Trial {
        Sighting sighting;
        std::vector<double> likelihoods; ///< over the largest
    };

    /// The step as the planar filter takes it: each bearing is of its landmark's best member.
    api::Step translated(const api::Step& step, std::vector<api::Bearing>& bearings) const;
    Trial tryMembers(const Sighting& sighting);
    void weigh(const Trial& trial);
    bool isDoomed(const GaussianRay& ray, const GaussianRay::Member& member) const;
    void shareOut(const Trial& trial);
    /// False if it keeps all its members.
    bool thin(GaussianRay& ray);
    void beginRay(const Sighting& sighting);

    Settings settings_;
    std::uint32_t inverseCoordinate_;
    RayList rays_;
    RayMap view_;
    std::optional<api::LandmarkId> favoured_; ///< a member that stands for its ray, whichever is best

    Scratch<std::vector<api::Bearing>> bearings_;
    Scratch<std::vector<Trial>> trials_;
    Scratch<JointInnovation> alone_;
};

} // namespace rhoscope::kit
