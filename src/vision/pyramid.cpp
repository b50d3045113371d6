#include "pyramid.h"

#include <opencv2/imgproc.hpp>

namespace rhoscope::vision {

void Pyramid::build(const GreyImage& frame)
{
    constexpr std::size_t mostWorkingPixels = 200'000;
    constexpr int leastSide = 20;
    cv::Mat grey = cv::Mat(frame.pixels).reshape(1, frame.height);
    thread_local std::array<cv::Mat, 32> halves; // mapping them anew costs as much as the arithmetic
    auto half = halves.begin();
    const auto halve = [&] {
        cv::pyrDown(grey, *half);
        grey = *half++;
    };
    for (reduction_ = 1; grey.total() > 4 * mostWorkingPixels; reduction_ *= 2)
        halve();
    working_ = grey.total() > mostWorkingPixels ? 1 : 0;

    for (int level = 0; level <= working_ || std::min(grey.rows, grey.cols) >= 2 * leastSide; ++level) {
        if (level > 0)
            halve();
        if (level > top())
            levels_.emplace_back();
        levels_[level].resize(grey.cols, grey.rows);
        grey.convertTo(cv::Mat(grey.size(), CV_32F, levels_[level].data()), CV_32F);
    }
}

[[gnu::flatten]] void sampleSquare(const Plane& plane, const Point& centre, const Warp& warp, int side, float* square)
{
    // Four at a time; the last four of a row overlap those before.
    using Four = Eigen::Array4f;
    const Eigen::Index stride = plane.rows();
    const Point last(static_cast<float>(plane.rows()) - 1.01F, static_cast<float>(plane.cols()) - 1.01F);
    const Point first = centre - 0.5F * static_cast<float>(side - 1) * warp.rowwise().sum();
    if (!first.allFinite() || last.minCoeff() < 0) {
        std::fill_n(square, side * side, 0.0F);
        return;
    }
    if (warp == Warp::Identity() && first.minCoeff() >= 0 &&
        (last - first).minCoeff() >= static_cast<float>(side - 1)) {
        const Eigen::Vector2i cell = first.cast<int>();
        const Point share = first - cell.cast<float>();
        for (int row = 0; row < side; ++row) {
            for (int column = 0; column < side; column += 4) {
                const int from = std::min(column, side - 4);
                const auto greys = [&](int x, int y) {
                    return Four::Map(&plane(cell.x() + from + x, cell.y() + row + y));
                };
                const Four upper = greys(0, 0) + share.x() * (greys(1, 0) - greys(0, 0));
                const Four lower = greys(0, 1) + share.x() * (greys(1, 1) - greys(0, 1));
                Four::Map(square + row * side + from) = upper + share.y() * (lower - upper);
            }
        }
        return;
    }
    for (int column = 0; column < side; column += 4) {
        const int from = std::min(column, side - 4);
        const Four columns = Four(0, 1, 2, 3) + static_cast<float>(from);
        const Four topX = first.x() + columns * warp(0, 0);
        const Four topY = first.y() + columns * warp(1, 0);
        for (int row = 0; row < side; ++row) {
            const Four x = (topX + static_cast<float>(row) * warp(0, 1)).max(0).min(last.x());
            const Four y = (topY + static_cast<float>(row) * warp(1, 1)).max(0).min(last.y());
            const Eigen::Array4i left = x.cast<int>();
            const Eigen::Array4i up = y.cast<int>();
            const auto at = [&](int i) { return plane.data() + up[i] * stride + left[i]; };
            const std::array cells{at(0), at(1), at(2), at(3)};
            const auto greys = [&](Eigen::Index k) { return Four(cells[0][k], cells[1][k], cells[2][k], cells[3][k]); };
            const Four across = x - left.cast<float>();
            const Four upper = greys(0) + across * (greys(1) - greys(0));
            const Four lower = greys(stride) + across * (greys(stride + 1) - greys(stride));
            Four::Map(square + row * side + from) = upper + (y - up.cast<float>()) * (lower - upper);
        }
    }
}

} // namespace rhoscope::vision
