#include "rhoscope/estimation/revision.h"

#include "rhoscope/estimation/deviation_state.h"
#include "rhoscope/estimation/history_rows.h"
#include "rhoscope/estimation/workspace.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/models/landmark.h"
#include "rhoscope/models/pose2.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>

namespace rhoscope::kit {

namespace {

constexpr int mostPasses = 12;
/// Where a loop is closed, so many take any sighting that is far off for the fault of the guess, and not for a wrong
/// one.
constexpr int strayPasses = 4;
// The size of a step is the most that it changes any ray, as a share of that ray's length.
constexpr double settledStep = 0.1; ///< ends the passes
constexpr double stuckStep = 0.02;  ///< ends them in vain while sightings are far off
constexpr double usableStep = 0.5;  ///< will do at the last pass
constexpr double longestStep = 0.7; ///< is halved beyond this
constexpr double leastShare = 0.02; ///< but not under this share of itself

/// Where a loop is closed, a turn of any pose by a radian counts as a step of this size.
constexpr double stepOfRadian = 1.5;

// The limits of the correction for shrinking, which is derived for small gains and ordinary innovations.
constexpr double mostPositionGain = 0.1;
constexpr double mostSquaredInnovation = 9;

/// The stated prior counts as so many located landmarks.
constexpr double statedPriorWeight = 2;
/// A landmark counts as half located when the sigma of its inverse depth is this share of the mean.
constexpr double halfLocatedAt = 0.2;
/// The learnt prior's variance is at least this share of its squared mean, so that it still allows for far landmarks.
constexpr double leastPriorSpread = 0.5;

/// By landmark, its place among the sightings.
std::vector<std::size_t> lastSightings(const PlanarHistory& history)
{
    std::vector<std::size_t> last(history.origins().size());
    for (std::size_t i = 0; i < history.seen().size(); ++i)
        last[history.seen()[i].landmark] = i;
    return last;
}

/// A motion, linearised about a guess: the deviation d of the pose becomes F d + misfit + R w.
struct HistoryMotion {
    HistoryMotion(const Eigen::Vector3d& from, const Eigen::Vector3d& to, const Eigen::Vector3d& motion)
    {
        const Eigen::Vector2d ahead = models::unitVector(from.z());
        R.topLeftCorner<2, 2>() << ahead, models::perpendicular(ahead);
        F.topRightCorner<2, 1>() = models::perpendicular((to - from).head<2>());
        misfit = from + R * motion - to;
        misfit.z() = models::wrapAngle(misfit.z());
    }

    Eigen::Matrix3d R = Eigen::Matrix3d::Identity();
    Eigen::Matrix3d F = Eigen::Matrix3d::Identity();
    Eigen::Vector3d misfit;
};

class Reviser {
public:
    Reviser(const PlanarHistory& history, double sensorOffset, bool usesHeld);
    /// False if it does not settle.
    bool settle(const models::Gaussian& stated, const models::Gaussian& prior);
    /// Of the last step.
    bool holdsForAnyHeld(const std::function<bool(const GaussianState&, Block)>& test) const;
    Revision result();

private:
    /// What becomes of a landmark after its last sighting.
    enum class Leaving { Stays, IsDropped, Retires };

    Eigen::Vector2d anchorOf(std::size_t landmark) const;
    Eigen::Matrix<double, 4, 3> J_landmark_pose(std::size_t moment) const;
    void forward(Leaving leaving);
    void addLandmark(std::size_t moment, std::size_t row);
    void correct(HistoryRow& row, bool keepsGain);
    void backward();
    models::Gaussian learnPrior(const models::Gaussian& stated) const;
    Eigen::Vector4d guessOf(std::size_t landmark) const;
    /// Fills the next guess and its rows, and returns the size of the full step.
    double advance();

    const PlanarHistory& history_;
    double sensorOffset_;
    PlanarHistory::Guess guess_;
    PlanarHistory::Guess next_;
    std::vector<HistoryRow> rows_;
    std::vector<HistoryRow> nextRows_;
    std::vector<std::size_t> held_; ///< among the rows
    std::vector<std::size_t> leftOut_;

    std::vector<std::size_t> lastSeen_;
    Leaving leaving_ = Leaving::Stays;
    models::Gaussian prior_;  ///< of the last pass
    models::Gaussian learnt_; ///< by it
    int passes_ = 0;

    DeviationState deviation_;               ///< from the guess
    std::vector<HistoryMotion> motions_;     ///< to each moment after the first
    std::vector<Eigen::Vector3d> shifts_;    ///< the smoothed deviation of each pose
    std::vector<Eigen::Vector2d> rayShifts_; ///< and of each ray, in the frame of its first pose
    std::vector<double> rhoVariances_;
    std::vector<double> gains_; ///< one after another, each as long as the state was
    PaddedColumns column_;
};

Reviser::Reviser(const PlanarHistory& history, double sensorOffset, bool usesHeld)
    : history_(history), sensorOffset_(sensorOffset), guess_{history.poses(), {}}, lastSeen_(lastSightings(history))
{
    for (const PlanarHistory::Origin& origin : history.origins()) {
        const Eigen::Vector2d anchor = anchorOf(guess_.rays.size());
        const auto add = [this](double rho, const Eigen::Vector2d& ray) {
            guess_.rays.push_back({rho / ray.norm(), models::angleOf(ray)});
        };
        if (const auto* point = std::get_if<Eigen::Vector2d>(&origin.place))
            add(1, *point - anchor);
        else if (const auto* from = std::get_if<models::AnchoredLandmark>(&origin.place))
            add(from->coordinate, from->coordinate * (from->anchor - anchor) + models::unitVector(from->angle));
        else
            guess_.rays.push_back(std::get<PlanarHistory::Ray>(origin.place));
    }
    for (std::size_t i = 0; i < history.seen().size(); ++i)
        if (history.seen()[i].isHeld)
            (usesHeld ? held_ : leftOut_).push_back(i);
    // To drop them takes one more pass, which a short history does not make up for unless it needs many.
    leaving_ = history.isShort() && held_.empty() ? Leaving::Stays : Leaving::IsDropped;
}

Eigen::Vector2d Reviser::anchorOf(std::size_t landmark) const
{
    return models::Pose2::fromVector(guess_.poses[history_.origins()[landmark].moment]).ahead(sensorOffset_);
}

Eigen::Matrix<double, 4, 3> Reviser::J_landmark_pose(std::size_t moment) const
{
    return models::anchorLandmark(models::Pose2::fromVector(guess_.poses[moment]), sensorOffset_, 0, 0).J_landmark_pose;
}

void Reviser::addLandmark(std::size_t moment, std::size_t row)
{
    const Eigen::Matrix<double, 4, 3> J = J_landmark_pose(moment);
    const double rho = guess_.rays[history_.seen()[row].landmark].rho;
    const Eigen::Vector4d added =
        J * deviation_.state().mean().head<3>() + Eigen::Vector4d(0, 0, prior_.mean - rho, rows_[row].residual);
    const Eigen::Matrix4d noise = Eigen::Vector4d(0, 0, prior_.variance, rows_[row].variance).asDiagonal();
    deviation_.add(added, J, noise);
}

void Reviser::forward(Leaving leaving)
{
    deviation_ = DeviationState();
    GaussianState& state = deviation_.state();
    const auto rhoVarianceOf = [&](std::size_t landmark) {
        return state.marginal(deviation_.offsetOf(landmark) + 2).variance;
    };
    gains_.clear();
    motions_.clear();
    rhoVariances_.resize(guess_.rays.size());
    for (std::size_t k = 0, i = 0; k < guess_.poses.size(); ++k) {
        const PlanarHistory::Moment& moment = history_.moments()[k];
        if (k > 0) {
            const auto& [R, F, misfit] = motions_.emplace_back(guess_.poses[k - 1], guess_.poses[k], moment.motion);
            const Eigen::Vector3d moved = F * state.mean().head<3>() + misfit;
            const Eigen::Matrix3d noise = R * moment.noise * R.transpose();
            state.transform(PlanarMap::poseBlock, moved, F, noise);
        }
        for (; i < moment.end; ++i) {
            HistoryRow& row = rows_[i];
            const std::size_t landmark = history_.seen()[i].landmark;
            if (row.isFirst)
                addLandmark(k, i);
            row.state = deviation_.offsetOf(landmark);
            if (!row.isFirst)
                correct(row, leaving != Leaving::Retires);

            const bool leaves = leaving != Leaving::Stays && i == lastSeen_[landmark] && k + 1 < guess_.poses.size();
            row.drops = leaves && leaving == Leaving::IsDropped;
            if (leaves)
                rhoVariances_[landmark] = rhoVarianceOf(landmark);
            if (row.drops)
                deviation_.drop(landmark);
            else if (leaves)
                deviation_.retire(landmark);
        }
    }
    for (std::size_t landmark = 0; landmark < rhoVariances_.size(); ++landmark)
        if (leaving == Leaving::Stays || lastSeen_[landmark] >= history_.moments().end()[-2].end)
            rhoVariances_[landmark] = rhoVarianceOf(landmark);
}

// Least squares over poses and landmarks together shrinks the map: the nearer a landmark, the more of its bearings'
// noise a shaking pose can explain. With g the share of an innovation that the position takes up, v^2 / 2S rises by
// about g v^2 / 2S for each unit of log(range). The push cancels that slope, as log(S) would in the likelihood.
void Reviser::correct(HistoryRow& row, bool keepsGain)
{
    GaussianState& state = deviation_.state();
    const auto addProduct = [&](const RowGradient& gradient, const Eigen::Ref<Eigen::VectorXd>& sum) {
        for (Index j = 0; j < gradient.size(); ++j)
            state.addColumn(j < 3 ? j : row.state + j - 3, gradient[j], sum);
    };
    column_.resize(state.size(), 1);
    auto PHt = column_[0];
    PHt.setZero();
    addProduct(row.J_bearing, PHt);
    const double v = row.residual - row.bearingOf(state.mean());
    double S = row.bearingOf(PHt) + row.variance;
    if (row.isLine) // its residual cannot tell whether it is wrong, but its innovation can
        S *= std::pow(std::max(v * v / S / HistoryRow::squaredLossScale, 1.0), 3);
    const double positionGain = row.isLine ? 0 : row.J_bearing.head<2>().dot(PHt.head<2>()) / S;
    row.weightedInnovation = v / S;
    row.push =
        std::clamp(positionGain, -mostPositionGain, mostPositionGain) * std::min(v * v / S, mostSquaredInnovation) / 2;

    if (keepsGain) {
        gains_.resize(gains_.size() + PHt.size());
        Eigen::VectorXd::Map(&gains_.end()[-PHt.size()], PHt.size()) = PHt / S;
    }
    state.mutableMean() += row.weightedInnovation * PHt;
    PHt /= std::sqrt(S);
    state.subtractOuter(column_, 1);
    addProduct(row.push * row.J_logRange(), state.mutableMean());
}

void Reviser::backward()
{
    const std::vector<PlanarHistory::Moment>& moments = history_.moments();
    Index size = deviation_.state().size();
    Eigen::VectorXd lambda = Eigen::VectorXd::Zero(DeviationState::wholeOffset(guess_.rays.size()));
    const double* gain = gains_.data() + gains_.size();
    shifts_.assign(moments.size(), Eigen::Vector3d::Zero());
    rayShifts_.resize(guess_.rays.size());
    for (std::size_t k = moments.size(); k-- > 0;) {
        for (std::size_t i = moments[k].end; i-- > (k == 0 ? 0 : moments[k - 1].end);) {
            const HistoryRow& row = rows_[i];
            auto ofLandmark = lambda.segment<4>(row.state);
            if (row.drops) {
                std::copy_backward(ofLandmark.data(), lambda.data() + size, lambda.data() + size + 4);
                ofLandmark.setZero();
                size += 4;
            }
            if (row.isFirst) {
                const std::size_t landmark = history_.seen()[i].landmark;
                rayShifts_[landmark] = {prior_.mean - guess_.rays[landmark].rho + prior_.variance * ofLandmark[2],
                                        row.residual + row.variance * ofLandmark[3]};
                lambda.head<3>() += J_landmark_pose(k).transpose() * ofLandmark;
                size = row.state;
                continue;
            }
            const auto add = [&](const RowGradient& gradient) {
                lambda.head<3>() += gradient.head<3>();
                ofLandmark += gradient.tail<4>();
            };
            gain -= size;
            add(row.push * row.J_logRange());
            add((row.weightedInnovation - Eigen::VectorXd::Map(gain, size).dot(lambda.head(size))) * row.J_bearing);
        }
        if (k == 0)
            break;
        const auto& [R, F, misfit] = motions_[k - 1];
        const Eigen::Vector3d ofPose = lambda.head<3>();
        shifts_[k] = misfit + R * (moments[k].noise * (R.transpose() * ofPose));
        lambda.head<3>() = F.transpose() * ofPose;
    }
    for (std::size_t k = 1; k < moments.size(); ++k)
        shifts_[k] += motions_[k - 1].F * shifts_[k - 1];
}

// The moments of a mixture of the stated prior and the landmarks' inverse depths. It is never narrower than stated.
models::Gaussian Reviser::learnPrior(const models::Gaussian& stated) const
{
    Eigen::Vector3d moments = Eigen::Vector3d::Zero();
    const auto add = [&](double weight, const models::Gaussian& rho) {
        moments += weight * Eigen::Vector3d(1, rho.mean, rho.mean * rho.mean + rho.variance);
    };
    add(statedPriorWeight, stated);
    for (std::size_t landmark = 0; landmark < guess_.rays.size(); ++landmark) {
        const models::Gaussian rho{guess_.rays[landmark].rho + rayShifts_[landmark][0], rhoVariances_[landmark]};
        if (rho.mean > 0)
            add(1 / (1 + std::pow(rho.sigma() / (halfLocatedAt * rho.mean), 4)), rho);
    }
    const double mean = moments[1] / moments[0];
    return {mean, std::max({moments[2] / moments[0] - mean * mean, stated.variance, leastPriorSpread * mean * mean})};
}

// Straight shifts that stand for a turn t turn the path by atan(t), and stretch it by hypot(1, t). The headings and the
// rays do likewise, which leaves the bearings as they were. The next pass takes the stretch out of the motions.
double Reviser::advance()
{
    double mostTurn = 0;
    for (std::size_t k = 0; k < shifts_.size() && !held_.empty(); ++k)
        mostTurn = std::max(mostTurn, std::abs(shifts_[k].z()));
    const auto stepBy = [&](double share) {
        for (std::size_t k = 0; k < guess_.poses.size(); ++k) {
            next_.poses[k].head<2>() = guess_.poses[k].head<2>() + share * shifts_[k].head<2>();
            next_.poses[k].z() = guess_.poses[k].z() + std::atan(share * shifts_[k].z());
        }
        for (std::size_t landmark = 0; landmark < guess_.rays.size(); ++landmark) {
            const auto [rho, angle] = guess_.rays[landmark];
            const Eigen::Vector2d& shift = rayShifts_[landmark];
            const double turn = share * shifts_[history_.origins()[landmark].moment].z();
            next_.rays[landmark] = {(rho + share * std::max(shift[0], -rho)) / std::hypot(1, turn),
                                    angle + share * shift[1] + std::atan(turn)};
        }
        linearise(history_, sensorOffset_, next_, nextRows_);
        double most = 0;
        for (std::size_t i = 0; i < rows_.size(); ++i)
            if (!rows_[i].isLine)
                most = std::max(most, (nextRows_[i].ray - rows_[i].ray).squaredNorm() / rows_[i].ray.squaredNorm());
        return std::max(std::sqrt(most), stepOfRadian * share * mostTurn);
    };
    next_ = guess_;
    const double full = stepBy(1);
    double share = 1;
    double size = full;
    while (size > longestStep && share > leastShare) {
        share /= 2;
        size = stepBy(share);
    }
    return full;
}

bool Reviser::settle(const models::Gaussian& stated, const models::Gaussian& prior)
{
    learnt_ = prior;
    linearise(history_, sensorOffset_, guess_, rows_);
    for (;;) {
        prior_ = learnt_;
        const double scale = weigh(history_, rows_);
        const bool isFarOff = !held_.empty() && straighten(history_, held_, passes_ < strayPasses, scale, rows_);
        for (const std::size_t i : leftOut_)
            rows_[i].leaveOut();
        forward(leaving_);
        if (!deviation_.state().isFinite())
            return false;
        backward();
        learnt_ = learnPrior(stated);
        // A prior that moves by a sigma counts as a step of a half.
        const double step = std::max(advance(), std::abs(learnt_.mean - prior_.mean) / (2 * learnt_.sigma()));
        if (step < (++passes_ < mostPasses || !held_.empty() ? settledStep : usableStep) && !isFarOff)
            return true;
        if (passes_ == mostPasses || (step < stuckStep && passes_ > strayPasses + 1))
            return false;
        std::swap(guess_, next_);
        std::swap(rows_, nextRows_);
    }
}

Eigen::Vector4d Reviser::guessOf(std::size_t landmark) const
{
    return models::AnchoredLandmark{anchorOf(landmark), guess_.rays[landmark].rho, guess_.rays[landmark].angle}
        .vector();
}

bool Reviser::holdsForAnyHeld(const std::function<bool(const GaussianState&, Block)>& test) const
{
    const auto first = std::ranges::lower_bound(held_, history_.moments().end()[-2].end);
    GaussianState belief = deviation_.state();
    belief.mutableMean().head<3>() += guess_.poses.back();
    return std::any_of(first, held_.end(), [&](std::size_t i) {
        const std::size_t landmark = history_.seen()[i].landmark;
        const Index offset = deviation_.offsetOf(landmark);
        belief.mutableMean().segment<4>(offset) = deviation_.state().mean().segment<4>(offset) + guessOf(landmark);
        return test(belief, {offset, 4});
    });
}

Revision Reviser::result()
{
    if (leaving_ == Leaving::IsDropped)
        forward(Leaving::Retires);
    Revision revision{deviation_.whole(), std::move(next_), learnt_, passes_};
    auto mean = revision.state.mutableMean();
    mean.head<3>() += guess_.poses.back();
    for (std::size_t landmark = 0; landmark < guess_.rays.size(); ++landmark)
        mean.segment<4>(DeviationState::wholeOffset(landmark)) += guessOf(landmark);
    return revision;
}

} // namespace

std::optional<Revision> revise(const PlanarHistory& history, double sensorOffset, const models::Gaussian& stated,
                               const models::Gaussian& prior,
                               const std::function<bool(const GaussianState&, Block landmark)>& closes)
{
    if (history.seen().empty() || history.length() < 2)
        return std::nullopt;
    Reviser reviser(history, sensorOffset, closes != nullptr);
    if (!reviser.settle(stated, prior) || (closes && !reviser.holdsForAnyHeld(closes)))
        return std::nullopt;
    return reviser.result();
}

double workOfPass(const PlanarHistory& history)
{
    const std::vector<std::size_t> last = lastSightings(history);
    std::size_t begun = 0;
    std::size_t ended = 0;
    double work = 0;
    for (std::size_t i = 0; i < history.seen().size(); ++i) {
        const std::size_t landmark = history.seen()[i].landmark;
        begun = std::max(begun, landmark + 1);
        work += std::pow(DeviationState::wholeOffset(begun - ended), 2);
        ended += i == last[landmark] ? 1 : 0;
    }
    return work;
}

} // namespace rhoscope::kit
