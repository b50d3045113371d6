#include "corners.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

namespace rhoscope::vision {

namespace {

struct CornerPeak {
    Point point; ///< in level 0
    float strength;
};

cv::Mat viewOf(const Plane& plane)
{
    return {static_cast<int>(plane.cols()), static_cast<int>(plane.rows()), CV_32F, const_cast<float*>(plane.data())};
}

/// The local maxima of the least mean square gradient in any direction, the strongest first.
std::vector<CornerPeak> findPeaks(const Pyramid& frame)
{
    constexpr int margin = 7;
    constexpr float leastRoundness = 0.1F;
    constexpr float leastShare = 0.008F; // of the strongest
    constexpr float leastStrength = 1;   // in (greys / pixel)^2; less is noise
    const cv::Mat grey = viewOf(frame[frame.working()]);
    thread_local std::array<cv::Mat, 6> buffers; // mapping them anew costs as much as the arithmetic
    auto& [dx, dy, xx, xy, yy, strength] = buffers;
    cv::Sobel(grey, dx, CV_32F, 1, 0, 3, 0.125);
    cv::Sobel(grey, dy, CV_32F, 0, 1, 3, 0.125);
    const cv::Mat box(5, 1, CV_32F, cv::Scalar(0.2));
    const auto meanProduct = [&box, &product = strength](const cv::Mat& a, const cv::Mat& b, cv::Mat& mean) {
        cv::multiply(a, b, product);
        cv::sepFilter2D(product, mean, CV_32F, box, box);
    };
    meanProduct(dx, dx, xx);
    meanProduct(dx, dy, xy);
    meanProduct(dy, dy, yy);
    const auto array = [](cv::Mat& mat) { return Eigen::Map<Plane>(mat.ptr<float>(), mat.cols, mat.rows); };
    array(strength) = (array(xx) + array(yy)) / 2 - ((array(xx) - array(yy)).square() / 4 + array(xy).square()).sqrt();
    cv::Mat& nearbyBest = dx;
    cv::dilate(strength, nearbyBest, cv::Mat());

    const float least = std::max(leastStrength, leastShare * array(strength).maxCoeff());
    std::vector<CornerPeak> peaks;
    for (int y = margin; y < grey.rows - margin; ++y) {
        for (int x = margin; x < grey.cols - margin; ++x) {
            const float value = strength.at<float>(y, x);
            if (value == nearbyBest.at<float>(y, x) && value > least &&
                value > leastRoundness * (xx.at<float>(y, x) + yy.at<float>(y, x) - value))
                peaks.push_back({frame.unit() * Eigen::Vector2i(x, y).cast<float>(), value});
        }
    }
    std::ranges::stable_sort(peaks, std::greater(), &CornerPeak::strength);
    return peaks;
}

/// A peak lies inside its corner. Where the edges meet is the one point that stays put as the corner grows.
Point apexNear(const Pyramid& frame, const Point& peak)
{
    constexpr float farthest = 3; // working pixels; beyond it the peak is a blob, with no apex
    const int reach = frame.working() == 0 ? 4 : 6;
    std::vector<cv::Point2f> point{{peak.x(), peak.y()}};
    cv::cornerSubPix(viewOf(frame[0]), point, {reach, reach}, {-1, -1},
                     {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 6, 0.05});
    const Point apex(point[0].x, point[0].y);
    return (apex - peak).norm() < farthest * frame.unit() ? apex : peak;
}

} // namespace

std::vector<Point> findCorners(const Pyramid& frame, std::span<const Point> taken, std::size_t total,
                               const std::function<bool(const Point&)>& usable)
{
    // Distances are in shares of that in an even grid of all the points.
    constexpr std::array spacings{0.7F, 0.35F};
    const float even = std::sqrt(static_cast<float>(frame[0].size()) / static_cast<float>(total));
    const std::vector<CornerPeak> peaks = findPeaks(frame);
    std::vector<Point> all(taken.begin(), taken.end());
    std::vector<Point> refused;
    std::vector<CornerPeak> chosen;
    for (const float spacing : spacings) {
        for (const CornerPeak& peak : peaks) {
            const auto isNear = [&](const std::vector<Point>& points, float distance) {
                return std::ranges::any_of(points, [&, least = distance * distance](const Point& other) {
                    return (other - peak.point).squaredNorm() < least;
                });
            };
            if (all.size() >= total || refused.size() >= total)
                break;
            if (isNear(all, spacing * even) || isNear(refused, spacings.back() * even))
                continue;
            const Point apex = apexNear(frame, peak.point);
            if (usable(apex)) {
                all.push_back(apex);
                chosen.push_back({apex, peak.strength});
            } else {
                refused.push_back(peak.point);
            }
        }
    }
    std::ranges::stable_sort(chosen, std::greater(), &CornerPeak::strength);
    std::vector<Point> corners;
    corners.reserve(chosen.size());
    for (const CornerPeak& peak : chosen)
        corners.push_back(peak.point);
    return corners;
}

} // namespace rhoscope::vision
