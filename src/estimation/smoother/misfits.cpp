// A fit takes up some of each row's noise, and leaves a residual r whose variance is the row's redundancy q. So where
// the model holds, both of these are about 1:
//
//     sightings:    median(|r| / sqrt(q)) / 0.6745        which a few wrong ones do not move
//     predictions:  sqrt(sum r^2 / sum q)                 since each q may be too small to divide by
//
// Each is taken over the whole run and over every short stretch of it. The worst of many stretches is large by chance,
// so a stretch's value is first lowered by three of its standard errors. docs/smoother.md has the measured values.

#include "misfits.h"

#include <algorithm>
#include <cmath>

namespace rhoscope::kit {

namespace {

// The sigmas from which each kind contradicts the solution.
constexpr double sightingLimit = 3;
constexpr double sumLimit = 10;
constexpr double priorLimit = 6;

/// A robust loss may fit most sightings by giving up the rest. So they contradict too if this share of them is further
/// off than `lostBeyond` sigmas.
constexpr double lostShare = 1.0 / 3;
constexpr double lostBeyond = 5;

// The least that a stretch holds.
constexpr std::size_t stretchNodes = 8;
constexpr double stretchSightings = 200;
constexpr double stretchFreedom = 20;

constexpr double standardErrors = 3;

double quantileOf(std::vector<double>& values, double share)
{
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
    std::ranges::nth_element(values, at);
    return *at;
}

/// A NaN fits nothing, and could not be sorted.
double sizeOf(double residual)
{
    constexpr double huge = 1e9;
    return std::abs(residual) < huge ? std::abs(residual) : huge;
}

struct MisfitLevel {
    double sigmas = api::none;
    double relativeError = 0;

    double atLeast() const { return sigmas / (1 + standardErrors * relativeError); }
};

MisfitLevel levelOf(std::span<const SightingSizes> nodes)
{
    SightingSizes all;
    for (const SightingSizes& node : nodes) {
        all.rows.insert(all.rows.end(), node.rows.begin(), node.rows.end());
        all.largest.insert(all.largest.end(), node.largest.begin(), node.largest.end());
    }
    if (all.rows.empty())
        return {};
    constexpr double gaussianMedian = 0.6745; // of |x|
    constexpr double medianError = 1.17;      // relative, times the root of the count
    const double typical = quantileOf(all.rows, 0.5) / gaussianMedian;
    const double lost = quantileOf(all.largest, 1 - lostShare);
    return {lost > lostBeyond ? std::max(typical, lost) : typical, medianError / std::sqrt(all.largest.size())};
}

MisfitLevel levelOf(std::span<const ResidualSum> nodes)
{
    // A few rows that fit as they should are counted in, so that next to no freedom gives 1, and not 0 / 0.
    constexpr double assumed = 2;
    ResidualSum all{assumed, assumed};
    for (const ResidualSum& node : nodes) {
        all.squares += node.squares;
        all.freedom += node.freedom;
    }
    return {std::sqrt(all.squares / all.freedom), 1 / std::sqrt(2 * all.freedom)};
}

double stretchesIn(const SightingSizes& node)
{
    return static_cast<double>(node.largest.size()) / stretchSightings;
}

double stretchesIn(const ResidualSum& node)
{
    return node.freedom / stretchFreedom;
}

bool exceeds(const SightingSizes& node, double sigmas)
{
    return levelOf(std::span(&node, 1)).sigmas > sigmas;
}

bool exceeds(const ResidualSum& node, double sigmas)
{
    return node.squares > sigmas * sigmas * node.freedom;
}

template <typename Residuals>
api::Misfit worstOf(std::string_view subject, std::span<const Residuals> nodes, double limit)
{
    // Each stretch begins a quarter of the way through the one before, and the last reaches the end.
    std::vector<std::pair<std::size_t, double>> stretches;
    for (std::size_t first = 0, end = 0; end < nodes.size(); first += std::max<std::size_t>((end - first) / 4, 1)) {
        double filled = 0;
        for (end = first; end < nodes.size() && (filled < 1 || end - first < stretchNodes); ++end)
            filled += stretchesIn(nodes[end]);
        stretches.emplace_back(first, levelOf(nodes.subspan(first, end - first)).atLeast());
    }

    api::Misfit misfit{.subject = subject, .sigmas = levelOf(nodes).sigmas};
    for (const auto& stretch : stretches)
        misfit.sigmas = std::fmax(misfit.sigmas, stretch.second);
    misfit.contradicts = misfit.sigmas > limit;

    // It begins at the first node that is past halfway to that, in the first stretch that is.
    const double onset = std::min(limit, (1 + misfit.sigmas) / 2);
    const auto stretch = std::ranges::find_if(stretches, [&](const auto& one) { return one.second >= onset; });
    if (stretch == stretches.end())
        return misfit;
    const auto node =
        std::ranges::find_if(nodes.subspan(stretch->first), [&](const Residuals& one) { return exceeds(one, onset); });
    const auto first = node == nodes.end() ? stretch->first : static_cast<std::size_t>(node - nodes.begin());
    // The first few nodes have too little freedom to tell.
    misfit.step = first < stretchNodes / 2 ? 0 : first;
    return misfit;
}

} // namespace

void ResidualSum::add(std::span<const RowFit> rows)
{
    for (const RowFit& row : rows) {
        squares += std::pow(sizeOf(row.residual), 2);
        freedom += row.redundancy;
    }
}

void SightingSizes::add(std::span<const RowFit> sighting, double behind)
{
    // Below this the fit follows the row wherever it is, as for a landmark seen once.
    constexpr double leastRedundancy = 0.1;
    const std::size_t before = rows.size();
    for (const RowFit& row : sighting)
        if (row.redundancy > leastRedundancy)
            rows.push_back(sizeOf(row.residual) / std::sqrt(row.redundancy));
    if (rows.size() > before)
        largest.push_back(std::max(sizeOf(behind), std::ranges::max(std::span(rows).subspan(before))));
}

api::Misfit sightingMisfit(std::span<const SightingSizes> nodes)
{
    return worstOf("the sightings", nodes, sightingLimit);
}

api::Misfit sumMisfit(std::string_view subject, std::span<const ResidualSum> nodes)
{
    return worstOf(subject, nodes, sumLimit);
}

api::Misfit priorMisfit(std::string_view subject, std::span<const RowFit> rows)
{
    // What the data hardly tell stays near its prior, and is not to be magnified without end.
    constexpr double leastRedundancy = 0.25;
    double sigmas = 0;
    for (const RowFit& row : rows)
        sigmas = std::max(sigmas, sizeOf(row.residual) / std::sqrt(std::max(row.redundancy, leastRedundancy)));
    return {.subject = subject, .isPrior = true, .sigmas = sigmas, .contradicts = sigmas > priorLimit};
}

MisfitList::MisfitList(std::vector<api::Misfit> misfits) : misfits_(std::move(misfits))
{
    std::erase_if(misfits_, [](const api::Misfit& misfit) { return std::isnan(misfit.sigmas); });
}

bool MisfitList::misfit(std::size_t index, api::Misfit& misfit) const
{
    if (index >= misfits_.size())
        return false;
    misfit = misfits_[index];
    return true;
}

bool MisfitList::contradicts() const
{
    return std::ranges::any_of(misfits_, &api::Misfit::contradicts);
}

std::string MisfitList::sentence(std::string_view causes) const
{
    std::string text = "The solution is not to be believed, since it is at odds with ";
    auto left = std::ranges::count_if(misfits_, &api::Misfit::contradicts);
    for (const api::Misfit& misfit : misfits_) {
        if (!misfit.contradicts)
            continue;
        --left;
        text.append(misfit.isPrior ? "the prior of " : "").append(misfit.subject);
        text.append(left > 1 ? ", " : (left == 1 ? " and " : ""));
    }
    return text.append(": look for ").append(causes).append(".");
}

double MisfitList::widening() const
{
    double factor = 1;
    for (const api::Misfit& misfit : misfits_)
        if (!misfit.isPrior)
            factor = std::max(factor, misfit.sigmas);
    return factor;
}

} // namespace rhoscope::kit
