#include "outliers.h"

#include "blind_verdict.h"

#include <algorithm>

namespace rhoscope {

namespace {

/// Gaussian noise goes this far once in two million bearings.
constexpr double outlierSigmas = 5;
/// After more in a row, it is the landmark that is wrong. Fewer do if it is never seen where it is expected again.
constexpr std::size_t mostInARow = 10;
constexpr std::size_t mostAtTheEnd = 3;

} // namespace

void OutlierFinder::follow(std::size_t step, std::span<const api::Innovation> innovations)
{
    // The median length of a standard Gaussian in one dimension and in two.
    constexpr std::array medians{0.6745, 1.1774};
    std::vector<Outlier> far;
    std::size_t measured = 0;
    for (const api::Innovation& innovation : innovations) {
        const double sigmas = sigmasOf(innovation);
        if (std::isnan(sigmas))
            continue;
        ++measured;
        lengths_.push_back(static_cast<float>(sigmas / medians[innovation.covariance[3] == 0 ? 0 : 1]));
        if (sigmas > outlierSigmas)
            far.push_back({step, innovation.landmark, sigmas});
        else if (const auto row = pending_.extract(innovation.landmark); row && row.mapped().size() <= mostInARow)
            suspects_.insert(suspects_.end(), row.mapped().begin(), row.mapped().end());
    }
    // Where most of a step's sightings are off, it is the pose that is.
    if (measured <= 2 || 2 * far.size() <= measured)
        for (const Outlier& suspect : far)
            pending_[suspect.landmark].push_back(suspect);
}

std::vector<Outlier> OutlierFinder::survived(const Outcome& outcome) const
{
    std::vector<Outlier> found = suspects_;
    for (const auto& [landmark, row] : pending_)
        if (row.size() <= mostAtTheEnd)
            found.insert(found.end(), row.begin(), row.end());
    if (found.empty())
        return {};

    // Noise that is stated too small makes no outliers.
    std::vector<float> lengths = lengths_;
    const auto middle = lengths.begin() + (std::ssize(lengths) - 1) / 2;
    std::ranges::nth_element(lengths, middle);
    const double least = outlierSigmas * (outcome.blindVerdict.word == Word::Sound ? 1 : std::max(1.0F, *middle));

    // What comes just before a run is lost was not survived.
    std::size_t end = outcome.steps.size();
    if (const Verdict& verdict = outcome.verdict; isLost(verdict.word))
        end = verdict.step.value_or(0) - std::min(verdict.step.value_or(0), onsetSlack(*outcome.log));
    std::erase_if(found, [&](const Outlier& suspect) { return suspect.step >= end || suspect.sigmas <= least; });
    std::ranges::stable_sort(found, {}, &Outlier::step);
    return found;
}

} // namespace rhoscope
