#pragma once

#include "rhoscope/api/estimate.h"
#include "rhoscope/api/input.h"
#include "rhoscope/estimation/depth_guard.h"
#include "rhoscope/estimation/update_rule.h"
#include "rhoscope/models/bearing.h"
#include "rhoscope/models/depth_law.h"
#include "rhoscope/models/gaussian.h"

#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace rhoscope::kit {

/// The parameters of a setup by key. One that the plugin did not declare reads as absent.
class Parameters {
public:
    explicit Parameters(const api::Setup& setup) : values_(setup.parameters) {}

    std::optional<double> number(std::string_view key) const;
    std::string_view choice(std::string_view key) const;

private:
    const api::Parameter* find(std::string_view key) const;

    std::span<const api::Parameter> values_;
};

/// The parts that a filter is put together from.
struct FilterOptions {
    std::shared_ptr<const models::DepthLaw> law;
    models::Gaussian prior; ///< of a new landmark's depth coordinate
    api::LandmarkForm newForm = api::LandmarkForm::Anchored;
    models::BearingModel model = models::BearingModel::Point;
    std::shared_ptr<const UpdateRule> update;
    std::shared_ptr<const DepthGuard> guard; ///< may be null
    double gate = 0;                         ///< zero for none
    double convertBelow = 0;                 ///< a linearity index; zero for never
    /// Whether the filter turns each position with the heading after an update, as RobustFilter does.
    bool isInvariant = false;
};

/// The options that the kit's parameter groups (update, guard, prior, conversion) describe. `rulePrior` stands in for
/// the prior over evenly spaced depths. Throws std::invalid_argument, with a message for the user, if they conflict.
FilterOptions readOptions(const Parameters& parameters, std::shared_ptr<const models::DepthLaw> law,
                          std::optional<models::Gaussian> rulePrior = std::nullopt);

} // namespace rhoscope::kit
