#include "rhoscope/estimation/camera_filter.h"

#include "rhoscope/estimation/consensus.h"
#include "rhoscope/estimation/gaussian_state.h"
#include "rhoscope/estimation/measurements.h"
#include "rhoscope/models/landmark.h"
#include "rhoscope/models/pose3.h"

#include <Eigen/LU>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

namespace rhoscope::kit {

namespace {

// Quantiles of the chi-square distribution with two degrees of freedom.
constexpr double searchedShare = 5.991; // 95%
constexpr double agreeingShare = 13.82; // 99.9%

/// A match by chance is taken to fall anywhere within 15 sigmas: an area of about pi 15^2 times the pixel's variance.
constexpr double chanceArea = 700;

// How far from the frame's edge a landmark must be, in a patch's cells, to be searched for and to be begun.
constexpr int searchMargin = Patch::half + 3;
constexpr int cornerMargin = 2 * Patch::half;
/// The least distance of a new landmark from the others, as a share of that in an even grid of all that are measured.
constexpr double cornerSpacing = 0.4;
/// After this many misses in a row, a landmark no longer keeps new ones out of its part of the frame.
constexpr int missesToVacate = 3;
/// A landmark may be forgotten for a new one when it has not been seen for more steps than this.
constexpr std::size_t stepsToGiveWay = 3;

/// S = H P H' + R of one pixel, over the states of its rows and the camera's position, to which they are relative.
Eigen::Matrix2d pixelCovariance(const GaussianState& state, const std::array<MeasurementRow, 2>& rows)
{
    const Index own = rows[0].indices.size();
    LocalIndices indices(own + 3);
    indices << rows[0].indices, 0, 1, 2;
    LocalMatrix H(own + 3, 2);
    for (int axis = 0; axis < 2; ++axis)
        H.col(axis) << rows[axis].gradient, -rows[axis].gradient.head<3>();
    const LocalMatrix PH = state.covariance(indices, indices).lazyProduct(H);
    return H.transpose().lazyProduct(PH) + rows[0].noise * Eigen::Matrix2d::Identity();
}

/// Leaves the `count` whose patches are the most distinct, in their order. A tracker offers faint corners too.
void keepStrongCorners(std::vector<Sighting>& corners, const api::Image& image, int cell, std::size_t count)
{
    if (corners.size() <= count)
        return;
    std::vector<std::pair<double, std::size_t>> ranking;
    ranking.reserve(corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i)
        ranking.emplace_back(-Patch::strengthAt(image, Eigen::Vector2d(corners[i].measured.data()), cell), i);
    std::ranges::sort(ranking);
    ranking.resize(count);
    std::ranges::sort(ranking, {}, &std::pair<double, std::size_t>::second);
    for (std::size_t i = 0; i < count; ++i)
        corners[i] = corners[ranking[i].second];
    corners.resize(count);
}

} // namespace

CameraFilter::Settings::Settings(const Parameters& parameters)
    : motion{parameters.number("acceleration").value(), parameters.number("angular-acceleration").value(),
             parameters.number("first-speed").value()},
      landmarks(static_cast<std::size_t>(parameters.number("landmarks").value())),
      measured(static_cast<std::size_t>(parameters.number("measured").value())),
      correlation(parameters.number("correlation").value()), consensus(parameters.number("consensus") != 0)
{
}

CameraFilter::CameraFilter(const api::Setup& setup, Configure configure, const Eigen::Vector3d& heading)
    : DenseFilter(setup, std::move(configure)), settings_(Parameters(setup)),
      map_(setup, settings_.motion, options().law, heading)
{
}

void CameraFilter::reconfigure(const Parameters& parameters)
{
    DenseFilter::reconfigure(parameters);
    settings_ = Settings(parameters);
    map_.setMotion(settings_.motion);
}

void CameraFilter::gather(const api::Step& step)
{
    DenseFilter::gather(step);
    searched_.clear();
    if (api::Image image; step.frames && step.frames->read(step.index, image)) {
        search(image);
        return;
    }
    // A landmark that the filter puts behind the camera has no pixel to compare with.
    std::array<MeasurementRow, 2> rows;
    work().result.gated += static_cast<std::uint32_t>(std::erase_if(work().known, [&](const Sighting& sighting) {
        searched_.push_back(sighting.id);
        return !map_.expand(sighting, map_.state().mean(), options().update->derivatives(), rows.data());
    }));
}

std::optional<Eigen::Matrix2d> CameraFilter::warpOf(const MapEntry& entry) const
{
    const Feature& feature = features_.at(entry.id);
    const models::Pose3 camera = map_.camera();
    Eigen::Vector3d first = (map_.pointOrAnchor(entry) - entry.anchor).normalized();
    Eigen::Vector3d now =
        (map_.pointOrAnchor(entry) - camera.position) / (map_.pointOrAnchor(entry) - entry.anchor).norm();
    if (entry.isAnchored()) {
        const models::SpatialLandmark landmark = map_.anchored(entry);
        first = models::rayAt(landmark.azimuth, landmark.elevation).direction;
        now = first +
              std::max(0.0, map_.law().inverseDepth(landmark.coordinate).value) * (landmark.anchor - camera.position);
    }
    const auto before = map_.lens().project(feature.firstRotation.transpose() * first);
    const auto after = map_.lens().project(camera.rotation.transpose() * now);
    if (!before || !after)
        return std::nullopt;

    // Both Jacobians are by a move within the patch's plane, which the first one's own rows span.
    const Eigen::Matrix<double, 2, 3> J_first = before->J_pixel_ray * feature.firstRotation.transpose();
    const Eigen::Matrix2d warp = J_first * J_first.transpose() *
                                 (after->J_pixel_ray * camera.rotation.transpose() * J_first.transpose()).inverse();
    return Patch::allows(warp) ? std::optional(warp) : std::nullopt;
}

void CameraFilter::search(const api::Image& image)
{
    // Those that have waited longest go first, so that all in view take turns.
    std::vector<std::pair<std::size_t, api::LandmarkId>> queue;
    for (const auto& [id, feature] : features_)
        if (feature.patch)
            queue.emplace_back(feature.lastSeen, id);
    std::ranges::sort(queue);

    const int cell = Patch::cellFor(map_.lens().size);
    Work& now = work();
    now.known.clear();
    occupied_.clear();
    std::array<MeasurementRow, 2> rows;
    for (const auto& [lastSeen, id] : queue) {
        const Feature& feature = features_.at(id);
        if (!map_.expand({id, {}, feature.variance}, map_.state().mean(), Derivatives::First, rows.data()))
            continue;
        const Eigen::Vector2d predicted(-rows[0].residual, -rows[1].residual);
        const auto warp = map_.lens().contains(predicted, searchMargin * cell) ? warpOf(*map_.find(id)) : std::nullopt;
        if (!warp)
            continue;
        if (feature.missesInARow < missesToVacate)
            occupied_.push_back(predicted);
        const Eigen::Matrix2d S = pixelCovariance(map_.state(), rows);
        if (now.known.size() >= settings_.measured || !(S.determinant() > 0))
            continue;

        searched_.push_back(id);
        const auto match = feature.patch->search(image, *warp, predicted, searchedShare * S);
        if (match && match->correlation >= settings_.correlation)
            now.known.push_back({id, {match->pixel.x(), match->pixel.y()}, feature.variance});
        else if (now.observer)
            now.reports.push_back({id,
                                   api::SightingUse::NotFound,
                                   {api::none, api::none},
                                   {predicted.x(), predicted.y()},
                                   {api::none, api::none},
                                   {S(0, 0), S(0, 1), S(1, 0), S(1, 1)},
                                   map_.parallax(*map_.find(id))});
    }
}

void CameraFilter::innovate()
{
    DenseFilter::innovate();
    if (settings_.consensus && work().possible) {
        const std::vector<bool> out = findDissenters(work().innovation, agreeingShare);
        drop(api::SightingUse::Rejected, [&](Index i) { return out[i]; });
        // If most disagree it is the filter that is wrong, and the likelihood of them all stands.
        if (work().possible && 2 * work().known.size() > out.size())
            noteLikelihood();
    }
    if (work().possible)
        evidence_ += work().innovation.logLikelihood() +
                     static_cast<double>(work().known.size()) * std::log(chanceArea * work().known.front().variance);
}

void CameraFilter::forget(api::LandmarkId id)
{
    map_.remove(id);
    features_.erase(id);
}

void CameraFilter::dropFailing(std::size_t step)
{
    constexpr int probation = 10; // searches
    constexpr int proven = 30;    // finds, after which a landmark that fails is taken to be hidden
    std::vector<api::LandmarkId> dropped;
    for (const api::LandmarkId id : searched_) {
        Feature& feature = features_.at(id);
        ++feature.searches;
        if (std::ranges::count(work().known, id, &Sighting::id) > 0) {
            ++feature.finds;
            feature.missesInARow = 0;
            feature.lastSeen = step;
            continue;
        }
        // One with no patch has a track that goes on, so it begins afresh.
        if ((++feature.missesInARow >= probation && !feature.patch) ||
            (feature.searches >= probation && feature.finds < std::min(proven, feature.searches / 2)))
            dropped.push_back(id);
    }
    for (const api::LandmarkId id : dropped)
        forget(id);
    if (!dropped.empty())
        report({.label = "Drop",
                .note = "A landmark that keeps failing to match was dropped from the map.",
                .landmarks = dropped});
}

void CameraFilter::chooseCorners(const api::Image& image)
{
    const double spacing = cornerSpacing * std::sqrt(map_.lens().size.prod() / static_cast<double>(settings_.measured));
    const int cell = Patch::cellFor(map_.lens().size);
    if (occupied_.size() < settings_.measured)
        keepStrongCorners(work().unknown, image, cell, settings_.measured + (settings_.measured + 1) / 2);
    std::vector<Sighting> chosen;
    for (const Sighting& sighting : work().unknown) {
        const Eigen::Vector2d pixel(sighting.measured.data());
        if (occupied_.size() >= settings_.measured || (sighting.id < begun_.size() && begun_[sighting.id]) ||
            !map_.lens().contains(pixel, cornerMargin * cell) ||
            std::ranges::any_of(occupied_,
                                [&](const Eigen::Vector2d& other) { return (other - pixel).norm() < spacing; }))
            continue;
        // A patch is matched to within a share of its cell, however many pixels that has.
        chosen.emplace_back(sighting).variance *= cell * cell;
        occupied_.push_back(pixel);
    }
    work().unknown = chosen;
}

void CameraFilter::makeRoom(std::size_t step)
{
    std::vector<Sighting>& wanted = work().unknown;
    while (!wanted.empty() && features_.size() + wanted.size() > settings_.landmarks) {
        const auto oldest =
            std::ranges::min_element(features_, {}, [](const auto& each) { return each.second.lastSeen; });
        if (oldest != features_.end() && oldest->second.lastSeen + stepsToGiveWay < step)
            forget(oldest->first);
        else
            wanted.pop_back();
    }
}

void CameraFilter::add(const api::Step& step)
{
    api::Image image;
    const bool hasImage = step.frames && step.frames->read(step.index, image);
    const std::size_t offered = work().unknown.size();
    dropFailing(step.index);
    if (hasImage)
        chooseCorners(image);
    makeRoom(step.index);
    DenseFilter::add(step);
    work().result.ignored = hasImage ? 0 : static_cast<std::uint32_t>(offered) - work().result.added;

    for (const Sighting& sighting : work().unknown) {
        if (!map_.find(sighting.id))
            continue;
        const Eigen::Vector2d pixel(sighting.measured.data());
        features_[sighting.id] = {
            hasImage ? std::make_shared<const Patch>(image, pixel, Patch::cellFor(map_.lens().size)) : nullptr,
            map_.camera().rotation, sighting.variance, step.index};
        begun_.resize(std::max<std::size_t>(begun_.size(), sighting.id + 1));
        begun_[sighting.id] = true;
    }
}

} // namespace rhoscope::kit
