#include "outcome.h"

#include "blind_verdict.h"
#include "rhoscope/core/error.h"
#include "truth_verdict.h"

namespace rhoscope {

namespace {

void align(Outcome& outcome)
{
    const Log& log = *outcome.log;
    const bool movesTruth = log.type().traits().movesTruth;
    outcome.fit = log.truth.isKnown() ? alignTrace(outcome) : std::nullopt;
    if (log.truth.sharesFrame || !movesTruth)
        outcome.truth = log.truth;
    else if (outcome.fit)
        outcome.truth = log.truth.transformed(outcome.fit->toTruth.motion.inverse());
    for (std::optional<models::Pose3>& body : outcome.truth.bodies)
        if (body && !outcome.knowsScale)
            body = *body * estimatedPartOfBody(log, false);
    if (!outcome.fit)
        return;

    const Alignment& fit = *outcome.fit;
    if (log.truth.sharesFrame) // only the unit can differ
        outcome.toTruth = {{(1 - fit.toTruth.scale) * log.truth.body(0).value().position}, fit.toTruth.scale};
    else if (!movesTruth)
        outcome.toTruth = fit.toTruth;
    outcome.footing = Footing(outcome, fit);
    outcome.scale = fit.scale;
    if (outcome.reachedEnd() && !log.truth.bodies.empty())
        outcome.ate = fit.ate;
}

void measureErrors(Outcome& outcome)
{
    RunSummary& summary = outcome.summary;
    const LogType& type = outcome.log->type();
    const std::span<const std::size_t> axes = outcome.neesAxes();
    const std::size_t first = outcome.footing.firstStep() + firstJudgedStep;
    outcome.nees.assign(outcome.steps.size(), api::none);
    for (std::size_t step = first; step < outcome.steps.size() && outcome.steps[step].pose.isFinite(); ++step) {
        const std::optional<models::Pose3> truth = outcome.footing.truthAt(step);
        if (!truth)
            continue;
        const BodyBelief& pose = outcome.steps[step].pose;
        const models::Pose3 body = pose.body();
        const auto nees = axes.empty() ? std::nullopt : neesOver(type.error(body, *truth), pose.bodyCovariance(), axes);
        outcome.nees[step] = nees.value_or(api::none);
        if (!outcome.reachedEnd())
            continue;
        if (nees)
            summary.poseNees.add(*nees);
        const Eigen::Vector3d& position = outcome.revised.empty() ? body.position : outcome.revised[step].position;
        summary.squaredError.add((outcome.toTruth.scale * (position - truth->position)).squaredNorm());
    }
    if (outcome.reachedEnd())
        summary.mapError = mapError(outcome.map, outcome.truth, outcome.toTruth);
}

QString truthWarning(const Outcome& outcome, const Coverage& coverage)
{
    const std::size_t all = outcome.log->size();
    const QString counted = QString("Only %1 of %2 have truth").arg(groupedText(coverage.count), countOf(all, "step"));
    if (coverage.count > 0 && !coverage.spansTheRun)
        return counted +
               QString(", from step %1 to %2. A fit to those flatters the run; is the truth on the log's clock?")
                   .arg(coverage.first)
                   .arg(coverage.last);
    if (outcome.footing.hasForeignAttitudes())
        return "The truth turns by the same angles as the estimate, but in other axes: it is of another frame than the "
               "body's, or the sensor's mounting is wrong. Only positions are compared, after the best fit.";
    if (coverage.count > 0 && 4 * coverage.count < all && outcome.log->truth.leads.empty())
        return counted + ", and the errors are of those alone.";
    return {};
}

} // namespace

std::optional<PoseVector> Outcome::poseError(std::size_t step, const models::Pose3& estimate) const
{
    const std::optional<models::Pose3> known = footing.truthAt(step);
    if (!known)
        return std::nullopt;
    const PoseVector error = log->type().error(estimate, *known);
    const Eigen::Matrix3d& R = toTruth.motion.rotation;
    return (PoseVector() << toTruth.scale * (R * error.head<3>()), R * error.tail<3>()).finished();
}

PoseVector Outcome::poseVariances(std::size_t step) const
{
    const PoseCovariance P = steps[step].pose.bodyCovariance();
    const Eigen::Matrix3d& R = toTruth.motion.rotation;
    PoseVector variances = P.diagonal();
    variances.head<3>() *= toTruth.scale * toTruth.scale;
    if (R != Eigen::Matrix3d::Identity())
        variances << std::pow(toTruth.scale, 2) * (R * P.topLeftCorner<3, 3>()).cwiseProduct(R).rowwise().sum(),
            (R * P.bottomRightCorner<3, 3>()).cwiseProduct(R).rowwise().sum();
    return variances.cwiseMax(0);
}

std::span<const std::size_t> Outcome::neesAxes() const
{
    static constexpr std::array<std::size_t, 3> position{0, 1, 2};
    const LogType::Traits& traits = log->type().traits();
    if (footing.hasAttitudes())
        return traits.neesAxes;
    return std::span(position).first(knowsScale ? traits.dimensions : 0);
}

QString Outcome::neesSubject() const
{
    return fit && !footing.hasAttitudes() ? "position" : log->type().traits().neesSubject;
}

std::optional<double> Outcome::trueDepth(LandmarkId id, std::size_t anchorStep) const
{
    const std::optional<double> depth = rhoscope::trueDepth(*log, id, anchorStep);
    return depth ? std::optional(*depth / toTruth.scale) : std::nullopt;
}

void judge(Outcome& outcome, std::span<const Failure> failures)
{
    align(outcome);
    const Coverage coverage = Coverage::of(*outcome.log);
    outcome.summary = {.nis = meanNis(outcome),
                       .stepsWithTruth = coverage.count,
                       .truthWarning = truthWarning(outcome, coverage),
                       .sightings = SightingCounts::of(outcome)};
    measureErrors(outcome);

    const Symptoms symptoms = Symptoms::of(outcome);
    outcome.blindVerdict = blindVerdict(outcome, symptoms, failures);
    outcome.verdict = truthVerdict(outcome, symptoms, coverage, failures);
}

} // namespace rhoscope
