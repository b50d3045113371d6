#include "tracker.h"

#include "frames.h"

#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

namespace rhoscope {

namespace {

constexpr int mostTracks = 80;
constexpr int border = 6;
constexpr int pyramidLevels = 3;
constexpr int windowSide = 15;
constexpr double roundTripPixels = 0.4;

/// A frame less its local mean and over its local contrast, since optical flow takes any change of exposure for motion.
class Normaliser {
public:
    /// Valid until the next. Its memory is kept, since mapping it anew costs as much as the arithmetic.
    const cv::Mat& operator()(const cv::Mat& frame)
    {
        const cv::Size area(21, 21);
        frame.convertTo(detail_, CV_32F);
        cv::blur(detail_, local_, area);
        detail_ -= local_;
        cv::absdiff(detail_, cv::Scalar(), size_);
        cv::blur(size_, local_, area);
        local_ += 6;
        cv::divide(detail_, local_, detail_);
        detail_.convertTo(result_, CV_8U, 48, 128);
        return result_;
    }

private:
    cv::Mat detail_;
    cv::Mat local_;
    cv::Mat size_;
    cv::Mat result_;
};

class Tracker {
public:
    explicit Tracker(const Footage& footage) : footage_(footage) {}

    void take(std::size_t index)
    {
        GreyImage grey = readFrame(footage_, index);
        const cv::Mat frame(grey.height, grey.width, CV_8U, grey.pixels.data());
        cv::buildOpticalFlowPyramid(normalise_(frame), pyramid_, {windowSide, windowSide}, pyramidLevels);
        if (!points_.empty())
            follow(pyramid_);
        std::swap(previous_, pyramid_);

        // A frame with few corners would otherwise be searched again and again.
        if (points_.size() < 0.9 * static_cast<double>(afterSearch_) || (points_.size() < mostTracks && index % 8 == 0))
            addCorners(frame);

        std::vector<api::Pixel>& pixels = tracks.byFrame.emplace_back();
        for (std::size_t i = 0; i < points_.size(); ++i)
            pixels.push_back(
                {ids_[i], {std::round(1000.0 * points_[i].x) / 1000, std::round(1000.0 * points_[i].y) / 1000}});
    }

    Footage::Tracks tracks;

private:
    bool isInside(const cv::Point2f& point) const { return footage_.rig.lens.contains({point.x, point.y}, border); }

    void follow(const std::vector<cv::Mat>& pyramid)
    {
        std::vector<cv::Point2f> ahead;
        std::vector<cv::Point2f> back;
        std::vector<std::uint8_t> found;
        std::vector<std::uint8_t> foundBack;
        cv::calcOpticalFlowPyrLK(previous_, pyramid, points_, ahead, found, cv::noArray(), {windowSide, windowSide},
                                 pyramidLevels);
        cv::calcOpticalFlowPyrLK(pyramid, previous_, ahead, back, foundBack, cv::noArray(), {windowSide, windowSide},
                                 pyramidLevels);
        std::size_t kept = 0;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            if (found[i] != 0 && foundBack[i] != 0 && cv::norm(back[i] - points_[i]) < roundTripPixels &&
                isInside(ahead[i])) {
                ids_[kept] = ids_[i];
                points_[kept++] = ahead[i];
            }
        }
        points_.resize(kept);
        ids_.resize(kept);
    }

    void addCorners(const cv::Mat& frame)
    {
        const int spacing = cvRound(0.5 * std::sqrt(static_cast<double>(frame.total()) / mostTracks));
        cv::Mat free = cv::Mat::zeros(frame.size(), CV_8U);
        free(cv::Rect(border + 1, border + 1, frame.cols - 2 * border - 2, frame.rows - 2 * border - 2)) = 255;
        for (const cv::Point2f& point : points_)
            cv::circle(free, point, spacing, 0, cv::FILLED);
        std::vector<cv::Point2f> corners;
        if (points_.size() < mostTracks)
            cv::goodFeaturesToTrack(frame, corners, mostTracks - static_cast<int>(points_.size()), 0.02, spacing, free,
                                    5);
        for (const cv::Point2f& corner : corners) {
            ids_.push_back(static_cast<LandmarkId>(tracks.names.size()));
            points_.push_back(corner);
            tracks.names << 'f' + QString::number(ids_.back());
        }
        afterSearch_ = points_.size();
    }

    const Footage& footage_;
    Normaliser normalise_;
    std::vector<cv::Mat> pyramid_;
    std::vector<cv::Mat> previous_;
    std::vector<cv::Point2f> points_;
    std::vector<LandmarkId> ids_;
    std::size_t afterSearch_ = 0;
};

} // namespace

Footage::Tracks trackCorners(const Footage& footage, const Progress& progress)
{
    // The frames are too small to gain from threads, and a study has its own.
    [[maybe_unused]] static const bool once = (cv::setNumThreads(0), true);
    Tracker tracker(footage);
    for (std::size_t index = 0; index < footage.times.size(); ++index) {
        progress.report(index, footage.times.size());
        tracker.take(index);
    }
    return std::move(tracker.tracks);
}

} // namespace rhoscope
