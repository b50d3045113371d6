#include "outliers.h"

#include <algorithm>

namespace rhoscope {

namespace {

/// Gaussian noise goes this far once in two million bearings.
constexpr double outlierSigmas = 5;

} // namespace

void OutlierFinder::follow(std::size_t step, std::span<const api::Innovation> innovations)
{
    // The median length of a standard Gaussian in one dimension and in two.
    constexpr std::array medians{0.6745, 1.1774};
    const std::size_t before = suspects_.size();
    std::size_t measured = 0;
    for (const api::Innovation& innovation : innovations) {
        const double sigmas = sigmasOf(innovation);
        if (std::isnan(sigmas))
            continue;
        ++measured;
        lengths_.push_back(static_cast<float>(sigmas / medians[innovation.covariance[3] == 0 ? 0 : 1]));
        if (sigmas > outlierSigmas)
            suspects_.push_back({step, innovation.landmark, sigmas});
    }
    // Where most of a step's sightings are off, it is the pose that is.
    if (measured > 2 && 2 * (suspects_.size() - before) > measured)
        suspects_.resize(before);
}

std::vector<Outlier> OutlierFinder::survived(const Outcome& outcome) const
{
    if (suspects_.empty())
        return {};
    // Noise that is stated too small makes no outliers.
    std::vector<float> lengths = lengths_;
    const auto middle = lengths.begin() + (std::ssize(lengths) - 1) / 2;
    std::ranges::nth_element(lengths, middle);
    const Verdict& blind = outcome.blindVerdict;
    const double least = outlierSigmas * (blind.word == Word::Sound ? 1 : std::max(1.0F, *middle));

    std::size_t end = outcome.steps.size();
    for (const Verdict* verdict : {&outcome.verdict, &blind})
        if (isLost(verdict->word))
            end = std::min(end, verdict->step.value_or(0));
    std::vector<Outlier> found;
    std::ranges::copy_if(suspects_, std::back_inserter(found),
                         [&](const Outlier& suspect) { return suspect.step < end && suspect.sigmas > least; });
    return found;
}

} // namespace rhoscope
