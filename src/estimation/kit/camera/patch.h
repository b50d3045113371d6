#pragma once

#include "rhoscope/api/input.h"

#include <Eigen/Core>

#include <cstdint>
#include <optional>

namespace rhoscope::kit {

/// The look of a landmark in the frame that it was first seen in.
class Patch {
public:
    /// Of what is compared, in cells: squares of pixels that are averaged.
    static constexpr int side = 13;
    static constexpr int half = side / 2;

    /// Its cells are single pixels.
    Patch(const api::Image& image, const Eigen::Vector2d& centre);
    /// `cell` is the side of a cell, in pixels.
    Patch(const api::Image& image, const Eigen::Vector2d& centre, int cell);

    /// The cell with which a patch covers about as much of a frame of this size as the paper's does of 320 by 240.
    static int cellFor(const Eigen::Vector2i& size);

    /// The least mean square gradient in any direction (Shi and Tomasi, 1994) of the patch that would be taken here.
    static double strengthAt(const api::Image& image, const Eigen::Vector2d& centre, int cell);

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
    /// In an image of cells.
    std::optional<Match> searchCells(const api::Image& image, const Eigen::Matrix2d& warp,
                                     const Eigen::Vector2d& centre, const Eigen::Matrix2d& ellipse) const;

    Eigen::Matrix<std::uint8_t, 2 * reach + 1, 2 * reach + 1> grey_; ///< by x, then y
    Eigen::Vector2d centre_;                                         ///< within that
    int cell_;
};

} // namespace rhoscope::kit
