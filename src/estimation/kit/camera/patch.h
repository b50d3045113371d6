#pragma once

#include "rhoscope/api/input.h"

#include <Eigen/Core>

#include <cstdint>
#include <optional>

namespace rhoscope::kit {

/// The look of a landmark in the frame that it was first seen in.
class Patch {
public:
    /// Of what is compared, in pixels.
    static constexpr int side = 13;
    static constexpr int half = side / 2;

    Patch(const api::Image& image, const Eigen::Vector2d& centre);

    /// A warp takes an offset in a new frame to one in the first. Beyond some stretch the patch is too small for it.
    static bool allows(const Eigen::Matrix2d& warp);

    struct Match {
        Eigen::Vector2d pixel;
        double correlation;
    };
    /// The peak of the normalised correlation, to a fraction of a pixel, among the places p with
    /// (p - centre)' ellipse^-1 (p - centre) <= 1. Empty if none of them has any contrast.
    std::optional<Match> search(const api::Image& image, const Eigen::Matrix2d& warp, const Eigen::Vector2d& centre,
                                const Eigen::Matrix2d& ellipse) const;

private:
    static constexpr int reach = 20;
    class Comparison;

    double sample(const Eigen::Vector2d& offset) const;

    Eigen::Matrix<std::uint8_t, 2 * reach + 1, 2 * reach + 1> grey_; ///< by x, then y
    Eigen::Vector2d centre_;                                         ///< within that
};

} // namespace rhoscope::kit
