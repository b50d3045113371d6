#pragma once

#include "rhoscope/estimation/options.h"
#include "rhoscope/estimation/passive_map.h"

#include <cstddef>
#include <memory>
#include <vector>

namespace rhoscope::kit {

/// Tells when a passive anchored landmark needs the guard or has become linear, in the step in which that happens.
///
/// A passive mean moves by at most the length of its slopes times the way that the mean of the proxies has gone. So
/// after a look at a landmark, the next is due only when the proxies or the sensor have gone far enough to matter.
class DepthWatch {
public:
    struct Alarms {
        std::vector<api::LandmarkId> offending;
        std::vector<api::LandmarkId> linear;
    };

    /// Follows the layers of the map. It is called whenever one has been made, or some have been brought back.
    void follow(const LandmarkMap& map, const FilterOptions& options);
    const Alarms& look(const LandmarkMap& map, const FilterOptions& options);

private:
    struct Watched {
        api::LandmarkId id;
        std::uint32_t coordinate;
        PassiveReading reading; ///< of its block if it may be converted, and else of its depth alone
    };
    /// How far the proxies and the sensor have gone.
    struct Ways {
        double proxies = 0;
        double sensor = 0;
    };

    void addLayer(const LandmarkMap& map, const FilterOptions& options);
    /// Gives the ways that may be gone before the next look.
    Ways lookAt(const Watched& watched, const LandmarkMap& map, const FilterOptions& options);

    std::vector<std::shared_ptr<const std::vector<Watched>>> tables_; ///< by layer: all so far, by its proxies
    std::vector<Ways> due_;                                           ///< for the last table
    Ways gone_;
    Eigen::VectorXd proxies_;
    Eigen::Vector3d sensor_ = Eigen::Vector3d::Zero();
    Alarms alarms_;
};

} // namespace rhoscope::kit
