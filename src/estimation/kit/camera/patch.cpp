#include "rhoscope/estimation/patch.h"

#include "rhoscope/estimation/kernels.h"

#include <Eigen/LU>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace rhoscope::kit {

/// A warped patch against the squares of an image. Its rows are padded to a length that vector instructions like.
class Patch::Comparison {
public:
    Comparison(const Patch& patch, const Eigen::Matrix2d& warp, const api::Image& image) : image_(image)
    {
        Eigen::Matrix<double, side, side> warped;
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x)
                warped(x, y) = patch.sample(warp * Eigen::Vector2d(x - half, y - half));
        const double mean = warped.mean();
        for (int y = 0; y < side; ++y) {
            for (int x = 0; x < side; ++x) {
                const auto value = static_cast<std::int16_t>(std::lround(stepsPerGrey * (warped(x, y) - mean)));
                values_[y * row + x] = value;
                sum_ += value;
                spread_ += value * value;
            }
        }
        spread_ -= sum_ * sum_ / area;
    }

    /// The centres that leave room for a padded square.
    bool fits(int x, int y) const
    {
        return x >= half && y >= half && x - half + row <= static_cast<int>(image_.size[0]) &&
               y + half < static_cast<int>(image_.size[1]);
    }

    /// The normalised correlation, from sums of whole numbers. Minus one where there is no contrast.
    double at(int x, int y) const
    {
        const auto [product, sum, squares] = sumPatch(
            image_.pixels + std::size_t{image_.size[0]} * (y - half) + x - half, image_.size[0], values_.data(), side);
        const double spread = squares - static_cast<double>(sum) * sum / area;
        return spread > area && spread_ > 0 ? (product - sum * sum_ / area) / std::sqrt(spread * spread_) : -1;
    }

private:
    static constexpr int row = patchRow;
    static constexpr double area = side * side;
    static constexpr double stepsPerGrey = 8; ///< to which the warped patch is rounded

    const api::Image& image_;
    std::array<std::int16_t, side * row> values_{};

    double sum_ = 0;
    double spread_ = 0;
};

Patch::Patch(const api::Image& image, const Eigen::Vector2d& centre)
{
    const Eigen::Vector2i corner = centre.array().round().cast<int>() - reach;
    const int width = static_cast<int>(image.size[0]);
    const int height = static_cast<int>(image.size[1]);
    centre_ = centre - corner.cast<double>();
    for (int y = 0; y < grey_.cols(); ++y)
        for (int x = 0; x < grey_.rows(); ++x)
            grey_(x, y) = image.pixels[std::clamp(corner.y() + y, 0, height - 1) * width +
                                       std::clamp(corner.x() + x, 0, width - 1)];
}

bool Patch::allows(const Eigen::Matrix2d& warp)
{
    constexpr double leastAreaRatio = 0.1;
    return warp.cwiseAbs().rowwise().sum().maxCoeff() * half < reach - 1 && warp.determinant() > leastAreaRatio;
}

double Patch::sample(const Eigen::Vector2d& offset) const
{
    const Eigen::Vector2d place = centre_ + offset;
    const Eigen::Vector2i cell = place.cast<int>();
    const Eigen::Vector2d share = place - cell.cast<double>();
    return Eigen::RowVector2d(1 - share.x(), share.x()) * grey_.block<2, 2>(cell.x(), cell.y()).cast<double>() *
           Eigen::Vector2d(1 - share.y(), share.y());
}

std::optional<Patch::Match> Patch::search(const api::Image& image, const Eigen::Matrix2d& warp,
                                          const Eigen::Vector2d& centre, const Eigen::Matrix2d& ellipse) const
{
    const Comparison comparison(*this, warp, image);
    const Eigen::Matrix2d inverse = ellipse.inverse();
    const Eigen::Array2d extent = ellipse.diagonal().cwiseSqrt();
    const Eigen::Array2i low = (centre.array() - extent).max(0).ceil().cast<int>();
    const Eigen::Array2i high = (centre.array() + extent).min(Eigen::Array2d(image.size[0], image.size[1])).cast<int>();

    Eigen::Vector2i best = Eigen::Vector2i::Zero();
    double peak = -1;
    for (int y = low.y(); y <= high.y(); ++y) {
        for (int x = low.x(); x <= high.x(); ++x) {
            if (const Eigen::Vector2d d = Eigen::Vector2d(x, y) - centre;
                d.dot(inverse * d) > 1 || !comparison.fits(x, y))
                continue;
            if (const double correlation = comparison.at(x, y); correlation > peak) {
                peak = correlation;
                best = {x, y};
            }
        }
    }
    if (peak == -1)
        return std::nullopt;

    // The top of the quadratic through the peak's neighbours.
    constexpr double farthestTop = 1.5; // pixels
    Match match{best.cast<double>(), peak};
    if (!comparison.fits(best.x() - 1, best.y() - 1) || !comparison.fits(best.x() + 1, best.y() + 1))
        return match;
    const auto near = [&](int x, int y) { return comparison.at(best.x() + x, best.y() + y); };
    const Eigen::Vector2d before(near(-1, 0), near(0, -1));
    const Eigen::Vector2d after(near(1, 0), near(0, 1));
    Eigen::Matrix2d curvature = Eigen::Matrix2d::Constant((near(1, -1) + near(-1, 1) - near(1, 1) - near(-1, -1)) / 4);
    curvature.diagonal() = 2 * peak - (before + after).array();
    if (const Eigen::Vector2d shift = curvature.inverse() * (after - before) / 2;
        curvature.determinant() > 0 && curvature(0, 0) > 0 && shift.norm() < farthestTop)
        match.pixel += shift;
    return match;
}

} // namespace rhoscope::kit
