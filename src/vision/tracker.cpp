#include "tracker.h"

#include "corner_look.h"
#include "corners.h"
#include "flow.h"
#include "frames.h"
#include "two_views.h"

#include <Eigen/LU>

#include <algorithm>
#include <opencv2/core/utility.hpp>

namespace rhoscope::vision {

namespace {

// Lengths are in pixels of the working level.
constexpr std::size_t mostTracks = 120;
constexpr float border = 4;
constexpr float leastRoundness = 0.08F;
/// The frames back against which the epipolar geometry is checked.
constexpr std::array<std::size_t, 3> baselines{1, 4, 16};
/// The correlations of a flow that may be right, of one that may guide others, and of one that needs no second try.
constexpr float likelyFlow = 0.75F;
constexpr float trustedFlow = 0.87F;
constexpr float sureFlow = 0.93F;

struct CornerTrack {
    LandmarkId id;
    Point place;
    CornerLook look;
    Warp warp = Warp::Identity();      ///< from the look to the last frame
    LocalMotion motion;                ///< into the last frame
    Flow flow;                         ///< out of the last frame
    std::vector<Eigen::Vector3d> rays; ///< in the last few frames
    bool ended = false;
};

/// Whether a warp stretches or shrinks so much that the stored square no longer has the frame's detail.
bool isStrained(const Warp& warp)
{
    constexpr float most = 1.4F;
    const float even = std::hypot(warp(0, 0) + warp(1, 1), warp(1, 0) - warp(0, 1)) / 2;
    const float uneven = std::hypot(warp(0, 0) - warp(1, 1), warp(1, 0) + warp(0, 1)) / 2;
    return !(even + uneven < most && even - uneven > 1 / most);
}

class Tracker {
public:
    explicit Tracker(const Footage& footage) : footage_(footage) {}

    void take(std::size_t index)
    {
        std::swap(before_, now_);
        readFrame(footage_, index, frame_);
        now_.build(frame_);
        if (!live_.empty()) {
            follow(paceAt(index));
            place();
            endStrays();
        }
        // A frame with few corners would otherwise be searched again and again.
        if (10 * live_.size() <= 9 * afterSearch_ || (live_.size() < mostTracks && index % 4 == 0))
            begin();

        std::vector<api::Pixel>& pixels = tracks.byFrame.emplace_back();
        for (const CornerTrack& track : live_) {
            const Eigen::Vector2d pixel = (1000 * pixelOf(track.place)).array().round() / 1000;
            pixels.push_back({track.id, {pixel.x(), pixel.y()}});
        }
    }

    Footage::Tracks tracks;

private:
    Eigen::Vector2d pixelOf(const Point& place) const { return now_.reduction() * place.cast<double>(); }
    /// Within which points move alike.
    float reach() const { return 0.15F * std::sqrt(static_cast<float>(now_[0].size())); }

    /// The time to this frame over that to the one before.
    float paceAt(std::size_t index) const
    {
        const std::vector<double>& times = footage_.times;
        if (index < 2 || !(times[index - 1] > times[index - 2]))
            return 1;
        return static_cast<float>(
            std::min(4.0, (times[index] - times[index - 1]) / (times[index - 1] - times[index - 2])));
    }

    /// Keeps the flow from this guess if it is the best so far.
    void tryFlow(CornerTrack& track, const LocalMotion& guess, int levels) const
    {
        const Flow flow = followPoint(before_, now_, track.place, guess, now_.working() + levels - 1);
        if (flow.correlation > track.flow.correlation && now_.contains(track.place + flow.shift, 0))
            track.flow = flow;
    }

    FlowField fieldOfFlows(float leastCorrelation) const
    {
        FlowField field;
        for (const CornerTrack& track : live_)
            if (track.flow.correlation > leastCorrelation)
                field.add(track.place, track.flow.shift);
        return field;
    }

    /// Looks for each corner where it would be had it kept its speed, and then where the others went.
    void follow(float pace)
    {
        constexpr float farFromOthers = 3;
        for (CornerTrack& track : live_) {
            track.flow = {};
            tryFlow(track, {pace * track.motion.warp * track.motion.shift, track.motion.warp}, 3);
        }
        FlowField field = fieldOfFlows(trustedFlow);
        if (3 * field.size() < 2 * live_.size()) {
            const Point shift = wholeShift(before_, now_);
            for (CornerTrack& track : live_)
                tryFlow(track, {shift}, 4);
            field = fieldOfFlows(trustedFlow);
        }
        for (CornerTrack& track : live_) {
            const LocalMotion others = field.at(track.place, reach());
            const auto isOdd = [&] { return (track.flow.shift - others.shift).norm() > farFromOthers * now_.unit(); };
            if (track.flow.correlation < sureFlow || isOdd())
                tryFlow(track, others, 1);
            if (track.flow.correlation < sureFlow)
                tryFlow(track, others, 2);
            if (track.flow.correlation < sureFlow)
                tryFlow(track, {pace * track.motion.warp * track.motion.shift, others.warp}, 1);
            track.motion.warp = others.warp;
            track.ended = track.flow.correlation < (isOdd() ? trustedFlow : likelyFlow);
        }
        std::erase_if(live_, std::mem_fn(&CornerTrack::ended));
    }

    /// Fixes each corner's place by its stored look, which is renewed when it has aged.
    void place()
    {
        constexpr float fitting = 0.82F;
        constexpr float fresh = 0.9F;
        constexpr float farthestFromFlow = 1.2F;
        std::vector<CornerLook::Placement> fits;
        std::size_t misfits = 0;
        for (CornerTrack& track : live_) {
            const Point flowed = track.place + track.flow.shift;
            CornerLook::Placement fit = track.look.fit(now_, flowed, track.motion.warp * track.warp);
            if (!(fit.correlation > fitting && (fit.place - flowed).norm() < farthestFromFlow * now_.unit())) {
                fit = {flowed, track.motion.warp * track.warp};
                ++misfits;
            }
            fits.push_back(fit);
        }
        // A few that do not fit were hidden or lay across two depths. If many do not, it is the frame that is blurred.
        const bool isBlurred = 4 * misfits > live_.size();
        for (std::size_t i = 0; i < live_.size(); ++i) {
            CornerTrack& track = live_[i];
            const CornerLook::Placement& fit = fits[i];
            track.motion.shift = fit.place - track.place;
            track.place = fit.place;
            track.warp = fit.warp;
            track.ended = (fit.correlation < 0 && !isBlurred) || !noteRay(track);
            if (!track.ended && (fit.correlation < fresh || isStrained(fit.warp))) {
                track.look = CornerLook(now_, track.place);
                track.warp.setIdentity();
                track.ended = track.look.roundness() < leastRoundness / 2 && !isBlurred;
            }
        }
        std::erase_if(live_, std::mem_fn(&CornerTrack::ended));
    }

    /// False if the corner has left the frame or the lens's field.
    bool noteRay(CornerTrack& track) const
    {
        const std::optional<Eigen::Vector3d> ray = now_.contains(track.place, border * now_.unit())
                                                       ? footage_.rig.lens.rayThrough(pixelOf(track.place))
                                                       : std::nullopt;
        if (track.rays.size() > baselines.back())
            track.rays.erase(track.rays.begin());
        if (ray)
            track.rays.push_back(ray->normalized());
        return ray.has_value();
    }

    /// A jump shows against the last frame, and a slow slide only against an earlier one.
    void endStrays()
    {
        constexpr double farthestFromLine = 0.5;
        const double tolerance =
            farthestFromLine * now_.unit() * now_.reduction() / footage_.rig.lens.focalLength.mean();
        for (const std::size_t back : baselines) {
            // The older tracks come first.
            std::vector<RayPair> pairs;
            for (const CornerTrack& track : live_)
                if (track.rays.size() > back)
                    pairs.push_back({track.rays[track.rays.size() - 1 - back], track.rays.back()});
            const std::vector<bool> strays = findStrays(pairs, tolerance);
            for (std::size_t i = 0; i < strays.size(); ++i)
                live_[i].ended = strays[i];
            std::erase_if(live_, std::mem_fn(&CornerTrack::ended));
        }
    }

    /// How a new corner came into this frame. Empty if it cannot be followed back, as on leaves or a reflection, or if
    /// it is about to leave.
    std::optional<LocalMotion> arrivalOf(const Point& corner, const FlowField& arrivals) const
    {
        constexpr std::size_t leastGuides = 15;
        constexpr float framesToStay = 2.5F;
        LocalMotion motion = arrivals.at(corner, reach());
        if (arrivals.size() < leastGuides || !now_.contains(corner - motion.shift, border * now_.unit()))
            return motion;
        const Flow back =
            followPoint(now_, before_, corner, {-motion.shift, motion.warp.inverse()}, now_.working() + 2);
        motion.shift = -back.shift;
        const Point soon = corner + framesToStay * motion.warp * motion.shift;
        if (back.correlation < trustedFlow || !now_.contains(soon, border * now_.unit()))
            return std::nullopt;
        return motion;
    }

    void begin()
    {
        std::vector<Point> taken;
        FlowField arrivals;
        for (const CornerTrack& track : live_) {
            taken.push_back(track.place);
            arrivals.add(track.place, track.motion.shift);
        }
        const auto usable = [&](const Point& corner) { return arrivalOf(corner, arrivals).has_value(); };
        for (const Point& corner : findCorners(now_, taken, mostTracks, usable)) {
            CornerTrack track{static_cast<LandmarkId>(tracks.names.size()), corner, CornerLook(now_, corner)};
            if (track.look.roundness() < leastRoundness || !noteRay(track))
                continue;
            track.motion = arrivalOf(corner, arrivals).value_or(LocalMotion());
            tracks.names << 'f' + QString::number(track.id);
            live_.push_back(std::move(track));
        }
        afterSearch_ = live_.size();
    }

    const Footage& footage_;
    GreyImage frame_;
    Pyramid before_;
    Pyramid now_;
    std::vector<CornerTrack> live_;
    std::size_t afterSearch_ = 0;
};

} // namespace

} // namespace rhoscope::vision

namespace rhoscope {

Footage::Tracks trackCorners(const Footage& footage, const Progress& progress)
{
    // The frames are too small to gain from threads, and a study has its own.
    [[maybe_unused]] static const bool once = (cv::setNumThreads(0), true);
    vision::Tracker tracker(footage);
    for (std::size_t index = 0; index < footage.times.size(); ++index) {
        progress.report(index, footage.times.size());
        tracker.take(index);
    }
    return std::move(tracker.tracks);
}

} // namespace rhoscope
