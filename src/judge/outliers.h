#pragma once

#include "outcome.h"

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
    std::vector<float> lengths_; ///< of all innovations, in the sigmas of their median
};

} // namespace rhoscope
