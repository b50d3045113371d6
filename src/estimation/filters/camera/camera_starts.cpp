#include "rhoscope/estimation/camera_starts.h"

#include "rhoscope/estimation/options.h"

#include <Eigen/Core>

#include <algorithm>
#include <cstddef>

namespace rhoscope::kit {

CameraStarts::CameraStarts(const api::Setup& setup, const Configure& configure)
{
    filters_.push_back(std::make_unique<CameraFilter>(setup, configure));
    if (Parameters(setup).number("starts") == 0)
        return;
    for (int axis = 0; axis < 3; ++axis)
        for (const double side : {-1, 1})
            filters_.push_back(std::make_unique<CameraFilter>(setup, configure, side * Eigen::Vector3d::Unit(axis)));
}

CameraStarts::CameraStarts(const CameraStarts& other) : api::Filter(other)
{
    for (const auto& filter : other.filters_)
        filters_.push_back(std::make_unique<CameraFilter>(*filter));
}

api::Filter* CameraStarts::branch(const api::Setup& setup, api::Host& host) const
{
    auto other = std::make_unique<CameraStarts>(*this);
    for (auto& filter : other->filters_)
        if (filter.reset(static_cast<CameraFilter*>(filter->branch(setup, host))); !filter)
            return nullptr;
    return other.release();
}

void CameraStarts::step(const api::Step& step, api::Observer* observer, api::StepResult& result)
{
    constexpr std::size_t lastContest = 40; // a step
    constexpr double hopeless = 60;         // behind the best, in the log of the evidence
    best().step(step, observer, result);
    if (filters_.size() == 1)
        return;

    std::vector<api::StepResult> results(filters_.size());
    for (std::size_t i = 1; i < filters_.size(); ++i)
        filters_[i]->step(step, nullptr, results[i]);
    const auto leader = std::ranges::max_element(filters_, {}, &CameraFilter::evidence);
    if (leader != filters_.begin()) {
        result = results[leader - filters_.begin()];
        std::iter_swap(filters_.begin(), leader);
        if (observer)
            observer->stage(
                {.label = "Switch",
                 .note =
                     "A filter that started with another velocity explains the frames so far better, and takes over."},
                estimate());
    }
    const double least = best().evidence() - hopeless;
    filters_.erase(
        std::remove_if(filters_.begin() + 1, filters_.end(),
                       [&](const auto& filter) { return step.index >= lastContest || !(filter->evidence() > least); }),
        filters_.end());
}

api::Filter* createCameraFilter(const api::Setup& setup, api::Host& host, const Configure& configure)
{
    return create<CameraStarts>(host, setup, configure);
}

} // namespace rhoscope::kit
