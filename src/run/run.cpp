#include "rhoscope/run/run.h"

#include <algorithm>

namespace rhoscope {

std::vector<models::Pose3> Run::currentPoses() const
{
    std::vector<models::Pose3> poses;
    for (std::size_t step = 0; step < steps.size() && steps[step].pose.isFinite(); ++step)
        poses.push_back(steps[step].pose.body());
    return poses;
}

std::optional<double> Run::trueDepth(LandmarkId id, std::size_t anchorStep) const
{
    const std::optional<double> depth = rhoscope::trueDepth(id, anchorStep, *log);
    return depth ? std::optional(*depth / toTruth.scale) : std::nullopt;
}

const Event* Run::nextEvent(Event::Kind kind, std::size_t step) const
{
    const auto from = std::ranges::upper_bound(events, step, {}, &Event::step);
    const auto found = std::ranges::find(from, events.end(), kind, &Event::kind);
    return found == events.end() ? nullptr : &*found;
}

const Event* Run::previousEvent(Event::Kind kind, std::size_t step) const
{
    const auto from = std::make_reverse_iterator(std::ranges::lower_bound(events, step, {}, &Event::step));
    const auto found = std::ranges::find(from, events.rend(), kind, &Event::kind);
    if (found == events.rend())
        return nullptr;
    // The first of its step, which is the one that a jump forward lands on.
    const std::span<const Event> sameStep = eventsAt(found->step);
    return &*std::ranges::find(sameStep, kind, &Event::kind);
}

const Event* Run::firstEvent(Event::Kind kind) const
{
    const auto found = std::ranges::find(events, kind, &Event::kind);
    return found == events.end() ? nullptr : &*found;
}

std::span<const Event> Run::eventsAt(std::size_t step) const
{
    return {std::ranges::lower_bound(events, step, {}, &Event::step),
            std::ranges::upper_bound(events, step, {}, &Event::step)};
}

} // namespace rhoscope
