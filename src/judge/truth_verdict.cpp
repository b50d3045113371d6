#include "truth_verdict.h"

#include "blind_verdict.h"
#include "map_faults.h"
#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"

#include <Eigen/Geometry>

namespace rhoscope {

namespace {

// One run's errors are correlated in time, so its mean NEES is not far from a single draw. These bounds come from
// simulating consistent filters.
constexpr double mostNees = 4;
constexpr double leastNees = 0.15;
/// No step counts for more, since the first ones of a log hold the noise of its truth against next to no covariance.
constexpr double clippedAt = 30;
/// The 99.9% bound of a single step.
constexpr double stepBound = 5.4;

// A path is plainly wrong when it is off by one of these, and by more than `claimedSigmas`.
constexpr double wrongAte = 0.1;      // of the size of the scene, after the best fit
constexpr double wrongPosition = 0.2; // of the same, from the first pose
constexpr double wrongAttitude = models::toRadians(20);
constexpr double claimedSigmas = 4;

/// The diagonal of the true path's box or, for a sensor that hardly moves, more nearly the distance of what it sees.
double sceneSize(const Outcome& outcome)
{
    Eigen::AlignedBox3d box;
    for (const std::optional<models::Pose3>& body : outcome.log->truth.bodies)
        if (body)
            box.extend(body->position);
    std::vector<double> ranges;
    for (const MappedLandmark& landmark : outcome.map)
        if (const double range = outcome.trueDepth(landmark.id, landmark.anchorStep)
                                     .value_or((landmark.position - landmark.anchor).norm());
            std::isfinite(range))
            ranges.push_back(outcome.toTruth.scale * range);
    const double path = box.diagonal().norm();
    return std::clamp(medianOf(ranges).value_or(0), path, 5 * path);
}

/// Where the stretch of steps beyond their bound began that leads up to this one.
std::size_t onsetBefore(const Outcome& outcome, std::size_t step)
{
    StepCounts beyond;
    for (std::size_t earlier = 0; earlier <= step; ++earlier)
        if (!std::isnan(outcome.nees[earlier]))
            beyond.add(earlier, outcome.nees[earlier] > stepBound ? 1 : 0, 1);
    const Stretch stretch = beyond.lasting(0.5);
    return stretch.all > 0 ? stretch.first : step;
}

std::optional<Charge> wrongPath(const Outcome& outcome)
{
    if (!outcome.ate)
        return std::nullopt;
    const double size = sceneSize(outcome);
    StepCounts far;
    Mean variance;
    double farthest = 0;
    double widest = 0;
    std::optional<std::size_t> firstFar; // as far as the best fit leaves it
    for (std::size_t step = 0; step < outcome.steps.size(); ++step) {
        const std::optional<PoseVector> error = outcome.poseError(step, outcome.finalPose(step));
        if (!error)
            continue;
        const PoseVector variances = outcome.poseVariances(step);
        const double distance = error->head<3>().norm();
        const double angle = outcome.footing.hasAttitudes() ? error->tail<3>().norm() : 0;
        const auto exceeds = [](double value, double plain, double claimed) {
            return value > std::max(plain, claimedSigmas * std::sqrt(claimed));
        };
        far.add(step,
                exceeds(distance, wrongPosition * size, variances.head<3>().sum()) ||
                        exceeds(angle, wrongAttitude, variances.tail<3>().sum())
                    ? 1
                    : 0,
                1);
        variance.add(variances.head<3>().sum());
        farthest = std::max(farthest, distance);
        widest = std::max(widest, angle);
        if (!firstFar && distance >= *outcome.ate)
            firstFar = step;
    }

    // Where the scale is free, a position's covariance holds that freedom, and the fit has taken it out.
    const double claimed = outcome.knowsScale ? claimedSigmas * variance.root().value_or(0) : 0;
    const std::optional<Stretch> stretch = far.prevailing(0.08, 1.5);
    if (!stretch && !(size > 0 && *outcome.ate > std::max(wrongAte * size, claimed)))
        return std::nullopt;
    QString why = "its path goes as far as " + withUnit(farthest, "m");
    if (widest > wrongAttitude)
        why += " and " + withUnit(models::toDegrees(widest), "°", 2);
    return Charge{onsetBefore(outcome, stretch ? stretch->first : firstFar.value_or(0)), "wrong path",
                  why + " from the truth, and is " + withUnit(*outcome.ate, "m") + " off after the best fit"};
}

Charge mapCharge(const Outcome& outcome, const MapFaults& faults)
{
    const QString name = outcome.log->spokenName(faults.first);
    const QString count = QString::number(faults.wrong);
    return {faults.since, "wrong map",
            faults.wrong == 1 ? name + " is far from its true place, and much further than it claims"
                              : QString("%1 of its %2 are far from their true places, and much further than it "
                                        "claims; %3 was the first")
                                    .arg(count, countOf(faults.judged, "landmark"), name),
            faults.first};
}

/// "its pose errors"
QString errorsText(const Outcome& outcome)
{
    return "its " + outcome.neesSubject() + " errors" + (outcome.revised.empty() ? "" : " at the current time");
}

Mean clippedNees(const Outcome& outcome, StepCounts& beyond)
{
    Mean mean;
    for (std::size_t step = 0; step < outcome.nees.size(); ++step) {
        if (const double nees = outcome.nees[step]; !std::isnan(nees)) {
            mean.add(std::min(nees, clippedAt));
            beyond.add(step, nees > mostNees ? 1 : 0, 1);
        }
    }
    return mean;
}

/// Over the sigmas that it claims, in the median.
QString usualErrorText(const Outcome& outcome, const Stretch& stretch)
{
    std::vector<double> values;
    std::copy_if(outcome.nees.begin() + stretch.first, outcome.nees.begin() + stretch.last + 1,
                 std::back_inserter(values), [](double nees) { return !std::isnan(nees); });
    return roundedText(std::sqrt(medianOf(values).value_or(api::none)), 2);
}

/// For a run that is not lost.
Verdict confidence(const Outcome& outcome, const Symptoms& symptoms, const MapFaults& faults, bool pathCounts)
{
    StepCounts beyond;
    const Mean nees = pathCounts ? clippedNees(outcome, beyond) : Mean();
    if (nees.value() > mostNees) {
        const Stretch stretch = beyond.worst(0.5);
        return Verdict::of(Word::Overconfident, stretch.first, "errors",
                           QString("it stays near the truth, but %1 %2 are typically %3 times as large as it claims")
                               .arg(spanText(outcome, stretch), errorsText(outcome), usualErrorText(outcome, stretch)));
    }
    if (faults.wrong > 0)
        return mapCharge(outcome, faults).verdict(Word::Overconfident);
    if (faults.usualSigmas > 4)
        return Verdict::of(Word::Overconfident, faults.since, "map",
                           QString("its landmarks are near the truth, but typically %1 sigma from it")
                               .arg(roundedText(faults.usualSigmas, 2)),
                           faults.first);

    const Verdict& blind = outcome.blindVerdict;
    if (nees.count == 0 && !isLost(blind.word))
        return blind;
    if (const std::optional<Charge> charge = tooSure(outcome, symptoms))
        return charge->verdict(Word::Overconfident);
    if (isLost(blind.word)) // the truth says that it came back
        return Verdict::of(Word::Overconfident, blind.step, blind.reason,
                           "it stays near the truth, but for a while its sightings were far from what it expected",
                           blind.landmark);
    // From a later step, the errors are relative to that step, and the covariance is still relative to the start.
    const bool comparable = outcome.footing.firstStep() == 0 && outcome.footing.hasAttitudes() && nees.count >= 20;
    if (comparable && nees.value() < (blind.word == Word::Underconfident ? 0.5 : leastNees))
        return Verdict::of(Word::Underconfident, beyond.whole().first, "errors",
                           QString("%1 are only %2 times as large as it claims")
                               .arg(errorsText(outcome), roundedText(nees.root().value(), 2)));
    const double thrown = symptoms.thrownAway.whole().share();
    return Verdict::of(
        Word::Sound, {}, {},
        errorsText(outcome) + " are about as large as it claims" +
            (thrown >= 0.05 ? ", though it threw away " + percentText(thrown) + " of its sightings" : ""));
}

} // namespace

Coverage Coverage::of(const Log& log)
{
    Coverage coverage;
    for (std::size_t step = 0; step < log.truth.bodies.size(); ++step) {
        if (log.truth.bodies[step]) {
            coverage.first = coverage.count++ == 0 ? step : coverage.first;
            coverage.last = step;
        }
    }
    coverage.spansTheRun = coverage.count > 0 && 2 * (coverage.last - coverage.first + 1) >= log.size();
    return coverage;
}

Verdict truthVerdict(const Outcome& outcome, const Symptoms& symptoms, const Coverage& coverage,
                     std::span<const Failure> failures)
{
    const Verdict& blind = outcome.blindVerdict;
    if (!outcome.reachedEnd())
        return lostVerdict(outcome, {blind.step.value_or(0)}, failures);
    if (!outcome.fit)
        return blind;

    const MapFaults faults = MapFaults::of(outcome);
    std::optional<Charge> charge = wrongPath(outcome);
    if (!charge && faults.wrong > 0 && 4 * faults.wrong >= faults.judged)
        charge = mapCharge(outcome, faults);
    if (charge && isLost(blind.word))
        charge->step = std::min(charge->step, blind.step.value_or(0));
    if (!charge) {
        charge = disowned(outcome, symptoms);
        if (const std::optional<double> error = outcome.summary.mapError; charge && error && std::isfinite(*error))
            charge->why += ", and its landmarks end typically " + withUnit(*error, "m") + " from the truth";
    }
    if (charge)
        return lostVerdict(outcome, *charge, failures);
    if (isLost(blind.word) && !coverage.spansTheRun)
        return blind;
    return confidence(outcome, symptoms, faults, coverage.spansTheRun);
}

} // namespace rhoscope
