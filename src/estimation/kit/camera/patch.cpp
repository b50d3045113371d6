#include "rhoscope/estimation/patch.h"

#include "rhoscope/estimation/kernels.h"

#include <Eigen/LU>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace rhoscope::kit {

namespace {

/// The mean of the square of pixels that begins at (left, top). Beyond the image, its edge goes on.
std::uint8_t meanOfCell(const api::Image& image, int left, int top, int cell)
{
    const int width = static_cast<int>(image.size[0]);
    const int height = static_cast<int>(image.size[1]);
    int sum = cell * cell / 2;
    for (int y = top; y < top + cell; ++y)
        for (int x = left; x < left + cell; ++x)
            sum += image.pixels[std::clamp(y, 0, height - 1) * width + std::clamp(x, 0, width - 1)];
    return static_cast<std::uint8_t>(sum / (cell * cell));
}

Eigen::Vector2d inCells(const Eigen::Vector2d& pixel, int cell)
{
    return (pixel.array() - (cell - 1) / 2.0) / cell;
}

} // namespace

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

Patch::Patch(const api::Image& image, const Eigen::Vector2d& centre) : Patch(image, centre, 1) {}

Patch::Patch(const api::Image& image, const Eigen::Vector2d& centre, int cell) : cell_(std::max(1, cell))
{
    const Eigen::Vector2i corner = inCells(centre, cell_).array().round().cast<int>() - reach;
    centre_ = inCells(centre, cell_) - corner.cast<double>();
    for (int y = 0; y < grey_.cols(); ++y)
        for (int x = 0; x < grey_.rows(); ++x)
            grey_(x, y) = meanOfCell(image, (corner.x() + x) * cell_, (corner.y() + y) * cell_, cell_);
}

int Patch::cellFor(const Eigen::Vector2i& size)
{
    return std::max(1, static_cast<int>(std::lround(std::sqrt(size.cast<double>().prod() / (320 * 240)))));
}

double Patch::strengthAt(const api::Image& image, const Eigen::Vector2d& centre, int cell)
{
    const Eigen::Vector2i corner = inCells(centre, cell).array().round().cast<int>() - half;
    Eigen::Array<double, side, side> grey;
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x)
            grey(x, y) = meanOfCell(image, (corner.x() + x) * cell, (corner.y() + y) * cell, cell);
    const auto shifted = [&](int x, int y) { return grey.block<side - 2, side - 2>(1 + x, 1 + y); };
    const Eigen::Array<double, side - 2, side - 2> dx = (shifted(1, 0) - shifted(-1, 0)) / 2;
    const Eigen::Array<double, side - 2, side - 2> dy = (shifted(0, 1) - shifted(0, -1)) / 2;
    const double xx = dx.square().mean();
    const double yy = dy.square().mean();
    return (xx + yy) / 2 - std::hypot((xx - yy) / 2, (dx * dy).mean());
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
    if (cell_ == 1)
        return searchCells(image, warp, centre, ellipse);

    // Only the cells about the ellipse are averaged.
    const Eigen::Array2d middle = inCells(centre, cell_);
    const Eigen::Array2d extent = ellipse.diagonal().cwiseSqrt().array() / cell_ + (patchRow - half + 2);
    const Eigen::Array2d whole(image.size[0] / cell_, image.size[1] / cell_);
    if (!middle.allFinite() || extent.hasNaN())
        return std::nullopt;
    const Eigen::Array2i low = (middle - extent).max(0).min(whole).cast<int>();
    const Eigen::Array2i size = (middle + extent).max(0).min(whole).cast<int>() - low;
    std::vector<std::uint8_t> cells;
    cells.reserve(size.prod());
    for (int y = 0; y < size.y(); ++y)
        for (int x = 0; x < size.x(); ++x)
            cells.push_back(meanOfCell(image, (low.x() + x) * cell_, (low.y() + y) * cell_, cell_));

    std::optional<Match> match =
        searchCells({{static_cast<std::uint32_t>(size.x()), static_cast<std::uint32_t>(size.y())}, cells.data()}, warp,
                    middle - low.cast<double>(), ellipse / (cell_ * cell_));
    if (match)
        match->pixel = (match->pixel.array() + low.cast<double>()) * cell_ + (cell_ - 1) / 2.0;
    return match;
}

std::optional<Patch::Match> Patch::searchCells(const api::Image& image, const Eigen::Matrix2d& warp,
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
