#include "delayed_filter.h"

#include "rhoscope/estimation/update_rule.h"
#include "rhoscope/models/angle.h"

#include <algorithm>
#include <map>

namespace rhoscope::kit {
namespace {

FilterOptions delayedOptions(const Parameters& parameters)
{
    return readOptions(parameters, std::make_shared<models::RangeLaw>());
}

/// Bearings of points, each from a past pose.
class PastMeasurements final : public Measurements {
public:
    struct Seen {
        api::Bearing bearing;
        Block pose;
        Block point;
    };

    explicit PastMeasurements(double sensorOffset) : sensorOffset_(sensorOffset) {}

    std::size_t rowCount() const override { return all.size(); }
    bool measuresAngles() const override { return true; }

    bool expand(const VectorView& state, Derivatives derivatives, std::span<MeasurementRow> rows) const override
    {
        for (std::size_t i = 0; i < all.size(); ++i)
            if (!fill(all[i], state, derivatives, rows[i]))
                return false;
        return true;
    }

    bool expandSighting(std::size_t index, const VectorView& state, MeasurementRow* rows) const override
    {
        return fill(all[index], state, Derivatives::First, *rows);
    }

    std::vector<Seen> all;

private:
    bool fill(const Seen& seen, const VectorView& state, Derivatives derivatives, MeasurementRow& row) const
    {
        const auto prediction = models::predictBearing(models::Pose2::fromVector(state.segment<3>(seen.pose.offset)),
                                                       sensorOffset_, state.segment<2>(seen.point.offset), derivatives);
        if (!prediction)
            return false;
        row.residual = models::wrapAngle(seen.bearing.angle - prediction->bearing);
        row.noise = seen.bearing.variance;
        row.relative = 0;
        row.indices.resize(seen.pose.size + seen.point.size);
        row.indices << seen.pose.indices(), seen.point.indices();
        row.gradient = prediction->gradient;
        row.hessian = derivatives == Derivatives::Second ? LocalMatrix(prediction->hessian) : LocalMatrix();
        return true;
    }

    double sensorOffset_;
};

} // namespace

DelayedFilter::DelayedFilter(const api::Setup& setup)
    : PlanarFilter(setup, delayedOptions), test_(std::make_shared<const GaussianityTest>(setup.seed))
{
    readSettings(Parameters(setup));
}

void DelayedFilter::readSettings(const Parameters& parameters)
{
    mostDivergence_ = parameters.number("divergence").value();
    mostPoses_ = static_cast<std::size_t>(parameters.number("poses").value());
}

void DelayedFilter::reconfigure(const Parameters& parameters)
{
    PlanarFilter::reconfigure(parameters);
    readSettings(parameters);
}

Block DelayedFilter::blockOf(std::size_t step) const
{
    return map().others()[std::ranges::lower_bound(poses_, step) - poses_.begin()].block;
}

PosedBearing DelayedFilter::posed(const StoredBearing& stored) const
{
    return {models::Pose2::fromVector(map().state().mean().segment<3>(blockOf(stored.step).offset)),
            stored.bearing.angle};
}

void DelayedFilter::store(std::size_t step)
{
    GaussianState& state = mutableMap().state();
    const Block copy = state.append(PlanarMap::poseBlock, state.mean().head<3>(), Eigen::Matrix3d::Identity(),
                                    Eigen::Matrix3d::Zero());
    mutableMap().enterOther(copy);
    poses_.push_back(step);
    for (const Sighting& sighting : work().unknown)
        stored_.push_back({{sighting.id, sighting.measured[0], sighting.variance}, step});
}

std::optional<DelayedFilter::Pair> DelayedFilter::bestPair(api::LandmarkId id) const
{
    std::size_t latest = stored_.size() - 1;
    while (stored_[latest].bearing.landmark != id)
        --latest;
    const PosedBearing second = posed(stored_[latest]);

    std::optional<Pair> best;
    // The divergence is about 4.5 over the square of those sigmas, so a pair with fewer need not be sampled.
    double bestSigmas = 1 / std::sqrt(mostDivergence_);
    for (std::size_t earlier = 0; earlier < latest; ++earlier) {
        if (stored_[earlier].bearing.landmark != id)
            continue;
        const auto meeting = Triangulation::of(posed(stored_[earlier]), second, map().sensorOffset());
        if (!meeting)
            continue;
        LocalIndices indices(6);
        indices << blockOf(stored_[earlier].step).indices(), blockOf(stored_[latest].step).indices();
        Eigen::Matrix<double, 2, 6> J;
        J << meeting->J_angles.leftCols<3>(), meeting->J_angles.middleCols<3>(4);
        Eigen::Matrix2d covariance =
            J * Eigen::Matrix<double, 6, 6>(map().state().covariance(indices, indices)) * J.transpose();
        covariance.diagonal() += Eigen::Vector2d(stored_[earlier].bearing.variance, stored_[latest].bearing.variance);
        const double sigmas = std::abs(std::sin(meeting->angles[1] - meeting->angles[0])) /
                              std::sqrt(covariance.trace() - 2 * covariance(0, 1));
        if (sigmas > bestSigmas) {
            bestSigmas = sigmas;
            best = {earlier, latest, *meeting, covariance};
        }
    }
    return best;
}

// The point is a function of two poses. It is appended as one of the second, and the first is then sheared in.
void DelayedFilter::triangulate(const Pair& pair)
{
    const StoredBearing first = stored_[pair.first];
    const StoredBearing second = stored_[pair.second];
    const Eigen::Matrix<double, 2, 8>& J = pair.meeting.J_point;
    const Eigen::Matrix2d noise = first.bearing.variance * J.col(3) * J.col(3).transpose() +
                                  second.bearing.variance * J.col(7) * J.col(7).transpose();
    GaussianState& state = mutableMap().state();
    const Block point = state.append(blockOf(second.step), pair.meeting.point, J.middleCols<3>(4), noise);
    Eigen::VectorXd shift = Eigen::VectorXd::Zero(state.size());
    for (Index axis = 0; axis < PlanarMap::poseBlock.size; ++axis) {
        shift.tail<2>() = J.col(axis);
        state.shear(blockOf(first.step).offset + axis, shift);
    }
    const Eigen::Vector2d anchor = posed(first).pose.ahead(map().sensorOffset());
    mutableMap().enterPoint(first.bearing.landmark, point, {anchor.x(), anchor.y(), 0}, first.step);
    stored_.erase(stored_.begin() + static_cast<std::ptrdiff_t>(pair.second));
    stored_.erase(stored_.begin() + static_cast<std::ptrdiff_t>(pair.first));
}

bool DelayedFilter::useStored()
{
    PastMeasurements past(map().sensorOffset());
    for (const StoredBearing& stored : stored_)
        if (const MapEntry* entry = map().find(stored.bearing.landmark))
            past.all.push_back({stored.bearing, blockOf(stored.step), entry->block});
    std::erase_if(stored_, [this](const StoredBearing& stored) { return map().find(stored.bearing.landmark); });

    GaussianState& state = mutableMap().state();
    JointInnovation& innovation = work().innovation;
    const UpdateRule& rule = *options().update;
    if (past.all.empty() || !rule.innovate(state, past, innovation))
        return false;
    if (options().gate > 0) {
        const std::vector<PastMeasurements::Seen> all = std::exchange(past.all, {});
        for (Index i = 0; i < innovation.size(); ++i)
            if (std::pow(innovation.values()[i], 2) <= options().gate * innovation.covariance(i, i))
                past.all.push_back(all[i]);
        if (past.all.empty() || !rule.innovate(state, past, innovation))
            return false;
    }
    return rule.apply(state, past, innovation, {});
}

// A pose is worth the way between its neighbours, far more if a landmark was first seen from it, and the less the
// longer its landmarks have been out of sight.
std::size_t DelayedFilter::leastUsefulPose() const
{
    constexpr double worthOfFirst = 1000;
    std::map<api::LandmarkId, std::pair<std::size_t, std::size_t>> spans;
    for (const auto& [bearing, step] : stored_)
        spans.try_emplace(bearing.landmark, step, step).first->second.second = step;

    std::vector<double> worths(poses_.size() - 1);
    auto stored = stored_.begin();
    for (std::size_t i = 0; i < worths.size(); ++i) {
        const auto positionOf = [&](std::size_t k) {
            return map().state().mean().segment<2>(map().others()[k].block.offset);
        };
        const double way = (positionOf(i + 1) - positionOf(i == 0 ? 0 : i - 1)).norm();
        for (; stored != stored_.end() && stored->step == poses_[i]; ++stored) {
            const auto [first, last] = spans.at(stored->bearing.landmark);
            const auto age = static_cast<double>(poses_.back() - last + 1);
            worths[i] += way * (first == stored->step ? worthOfFirst : 1) / age;
        }
    }
    return static_cast<std::size_t>(std::ranges::min_element(worths) - worths.begin());
}

void DelayedFilter::dropPoses()
{
    const auto drop = [this](std::size_t index) {
        std::erase_if(stored_, [&](const StoredBearing& stored) { return stored.step == poses_[index]; });
        mutableMap().removeOther(index);
        poses_.erase(poses_.begin() + static_cast<std::ptrdiff_t>(index));
    };
    for (std::size_t index = poses_.size(); index-- > 0;)
        if (!std::ranges::binary_search(stored_, poses_[index], {}, &StoredBearing::step))
            drop(index);
    while (poses_.size() > mostPoses_)
        drop(leastUsefulPose());
}

void DelayedFilter::add(const api::Step& step)
{
    if (work().unknown.empty())
        return;
    store(step.index);
    std::vector<api::LandmarkId> ids;
    for (const Sighting& sighting : work().unknown)
        if (std::ranges::count(ids, sighting.id) == 0)
            ids.push_back(sighting.id);
    report({.label = "Wait",
            .note = "A bearing of a landmark that is not in the map waits, and this pose stays in the state for it.",
            .landmarks = ids});

    std::erase_if(ids, [this](api::LandmarkId id) {
        const std::optional<Pair> pair = bestPair(id);
        const bool isGaussian =
            pair && test_->divergence(pair->meeting.angles, pair->angleCovariance) < mostDivergence_;
        if (isGaussian)
            triangulate(*pair);
        return !isGaussian;
    });
    work().result.added = static_cast<std::uint32_t>(ids.size());
    work().result.ignored = static_cast<std::uint32_t>(work().unknown.size() - ids.size());
    if (!ids.empty())
        report(
            {.label = "Cross",
             .note = "Two rays now have so much parallax that their crossing is nearly Gaussian, so it joins the map.",
             .landmarks = ids});
    const bool hasUsed = !ids.empty() && useStored();
    dropPoses();
    if (hasUsed)
        report({.label = "Catch up",
                .note = "Its other bearings were used together, and the poses that no ray needs left the state.",
                .landmarks = ids});
}

void* DelayedFilter::extension(std::string_view wanted)
{
    if (wanted == api::WaitingRays::interfaceId)
        return static_cast<api::WaitingRays*>(this);
    if (wanted == api::StateLayout::interfaceId)
        return static_cast<api::StateLayout*>(this);
    return PlanarFilter::extension(wanted);
}

bool DelayedFilter::ray(std::size_t index, api::WaitingRay& ray) const
{
    if (index >= stored_.size())
        return false;
    const auto [pose, angle] = posed(stored_[index]);
    const Eigen::Vector2d origin = pose.ahead(map().sensorOffset());
    ray.landmark = stored_[index].bearing.landmark;
    ray.step = stored_[index].step;
    ray.origin = {origin.x(), origin.y(), 0};
    ray.azimuth = models::wrapAngle(pose.heading + angle);
    return true;
}

bool DelayedFilter::part(std::size_t index, api::StatePart& part) const
{
    if (index >= poses_.size())
        return false;
    part.offset = static_cast<std::size_t>(map().wholeBlock(map().others()[index]).offset);
    part.size = PlanarMap::poseBlock.size;
    part.name = "past pose";
    part.isOfStep = true;
    part.step = poses_[index];
    return true;
}

} // namespace rhoscope::kit
