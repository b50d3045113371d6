#pragma once

#include "rhoscope/api/filter.h"
#include "rhoscope/api/input.h"
#include "rhoscope/estimation/dense_filter.h"
#include "rhoscope/estimation/planar_map.h"

#include <memory>
#include <typeinfo>

namespace rhoscope::kit {

/// Planar bearing-only SLAM.
class PlanarFilter : public DenseFilter {
public:
    PlanarFilter(const api::Setup& setup, Configure configure);

protected:
    std::unique_ptr<DenseFilter> copy() const override { return std::make_unique<PlanarFilter>(*this); }
    const PlanarMap& map() const override { return map_; }
    PlanarMap& mutableMap() override { return map_; }
    /// For this class itself. One that is derived from it may count on all entries, so it has to say.
    bool allowsPassive() const override { return typeid(*this) == typeid(PlanarFilter); }

private:
    PlanarMap map_;
};

/// The body of a plugin's create(): a planar filter with the options that `configure` returns.
api::Filter* createPlanarFilter(const api::Setup& setup, api::Host& host, const Configure& configure);

} // namespace rhoscope::kit
