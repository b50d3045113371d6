#pragma once

#include "outcome.h"

#include <map>

namespace rhoscope {

struct Outlier {
    std::size_t step;
    LandmarkId landmark;
    double sigmas;
};

/// Finds the sightings that were wrong, as against those that a wrong estimate made look so.
class OutlierFinder {
public:
    void follow(std::size_t step, std::span<const api::Innovation> innovations);

    /// Those from before the run was lost.
    std::vector<Outlier> survived(const Outcome& outcome) const;

private:
    std::vector<Outlier> suspects_;
    std::map<LandmarkId, std::vector<Outlier>> pending_; ///< since each was last seen where it was expected
    std::vector<float> lengths_;                         ///< of all innovations, in the sigmas of their median
};

} // namespace rhoscope
