#include "blind_verdict.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

#include <algorithm>

namespace rhoscope {

namespace {

/// Below this mean NIS, innovations are far smaller than the filter expects.
constexpr double timidNis = 0.2;
// A smoother's typical residuals, in sigmas. Inertial sensors that work well reach three times their stated noise.
constexpr double fairFit = 1.5;
constexpr double poorFit = 4;
constexpr double farFromPrior = 5;

/// A smoother that ends with a good fit has made up for what it could not predict.
bool innovationsCount(const Trace& trace)
{
    return trace.misfits.empty() || std::ranges::any_of(trace.misfits, [](const FinalMisfit& misfit) {
               return !misfit.isPrior && misfit.sigmas > fairFit;
           });
}

Charge misfitCharge(const FinalMisfit& misfit)
{
    const QString sigmas = roundedText(misfit.sigmas, 2);
    if (misfit.isPrior)
        return {misfit.step, "prior",
                QString("its answer puts %1 %2 sigma outside its prior").arg(misfit.subject, sigmas)};
    return {misfit.step, "misfit", QString("its answer misses %1 by typically %2 sigma").arg(misfit.subject, sigmas)};
}

Charge thrownCharge(const Trace& trace, const Symptoms& symptoms, const Stretch& stretch)
{
    return {
        stretch.first, "sightings thrown away",
        QString("%1, it threw away %2 of its sightings").arg(spanText(trace, stretch), percentText(stretch.share())),
        symptoms.firstMissed(stretch)};
}

Charge innovationCharge(const Trace& trace, const Symptoms& symptoms, const Stretch& stretch)
{
    return {stretch.first, "innovations",
            QString("%1, its innovations were typically %2 times as large as it expected")
                .arg(spanText(trace, stretch), roundedText(symptoms.usualSize(stretch), 2)),
            symptoms.firstMissed(stretch)};
}

/// Huge innovations alone could be noise that is stated too small, or many outliers. So a filter that has a map must
/// also miss its sightings by a wide angle.
std::optional<Charge> lostTrack(const Trace& trace, const Symptoms& symptoms)
{
    const Stretch missed = symptoms.unexplained.worst(0.15);
    const bool misses = missed.excess(0.15) >= 2 || symptoms.unexplained.all() == 0;
    // A smoother says itself whether its answer is lost.
    if (const auto huge = symptoms.huge.prevailing(0.06, 2); huge && misses && trace.misfits.empty())
        return innovationCharge(trace, symptoms, *huge);
    if (const auto most = symptoms.unexplained.prevailing(0.15, 3))
        return Charge{most->first, "unexplained sightings",
                      QString("%1, its pose and its map miss %2 of its sightings by far")
                          .arg(spanText(trace, *most), percentText(most->share())),
                      symptoms.firstMissed(*most)};
    return std::nullopt;
}

/// The first sample in which one of those was behind its anchor, or else the first sighting of the first.
Charge behindCharge(const Trace& trace, const std::vector<LandmarkId>& behind)
{
    Charge charge{std::ranges::find(trace.map, behind.front(), &MappedLandmark::id)->anchorStep,
                  "negative depths",
                  {},
                  behind.front()};
    for (const MapSample& sample : trace.samples) {
        const auto found = std::ranges::find_if(sample.landmarks, [&](const MappedLandmark& landmark) {
            return isBehindAnchor(trace, landmark) && std::ranges::count(behind, landmark.id) > 0;
        });
        if (found != sample.landmarks.end()) {
            charge.step = sample.step;
            charge.landmark = found->id;
            break;
        }
    }
    charge.step = std::min(charge.step, trace.steps.size() - 1);
    charge.why = QString("it is sure of a negative depth for %1 of its %2, such as %3")
                     .arg(QString::number(behind.size()), countOf(trace.map.size(), "landmark"),
                          trace.log->spokenName(charge.landmark.value()));
    return charge;
}

std::optional<Charge> lost(const Trace& trace, const Symptoms& symptoms)
{
    std::optional<Charge> charge = disowned(trace, symptoms);
    if (!charge)
        charge = lostTrack(trace, symptoms);
    if (!charge && !symptoms.behind.empty() && 5 * symptoms.behind.size() >= trace.map.size())
        charge = behindCharge(trace, symptoms.behind);
    return charge;
}

Verdict soundVerdict(const Symptoms& symptoms)
{
    QString why = "its innovations are about as large as it expects, which is as much as the data alone can tell";
    if (symptoms.clippedNis.count == 0)
        why = symptoms.unexplained.all() > 0
                  ? "it reports no innovations, but its pose and its map explain its sightings"
                  : "nothing speaks against it, but with no innovations and no landmark seen twice, little could";
    return Verdict::of(Word::Sound, {}, {}, why);
}

} // namespace

std::size_t onsetSlack(const Log& log)
{
    return 2 + log.size() / 20;
}

QString percentText(double share)
{
    return QString::number(std::round(100 * share)) + '%';
}

QString spanText(const Trace& trace, const Stretch& stretch)
{
    const std::size_t rest = trace.steps.size() - stretch.last;
    const bool lasts = 20 * rest <= trace.steps.size() + 20 && rest <= stretch.last - stretch.first + 20;
    return lasts ? "from then on" : QString("until step %1").arg(stretch.last);
}

Verdict lostVerdict(const Trace& trace, const Charge& charge, std::span<const Failure> failures)
{
    const std::size_t size = trace.log->size();
    const std::size_t from = charge.step - std::min(charge.step, onsetSlack(*trace.log));
    const std::size_t to = trace.reachedEnd() ? std::min(size, charge.step + 30 + size / 4) : trace.steps.size();
    std::size_t step = from;
    while (step < to && !isFailure(trace.steps[step].result))
        ++step;
    if (step == to)
        return charge.verdict(Word::Diverged);
    while (step > 0 && isFailure(trace.steps[step - 1].result))
        --step;

    const auto known = std::ranges::find(failures, step, &Failure::step);
    const Failure failure = known == failures.end() ? Failure{step} : *known;
    const QString reason = failure.cause == Cause::Other ? "breakdown" : causeName(failure.cause);
    Verdict verdict{Word::Failed, step, reason, {}, failure.landmark ? failure.landmark : charge.landmark};
    verdict.message = verdict.headline() + failure.reason(*trace.log) +
                      (charge.why.isEmpty() ? "" : ", and it did not recover: " + charge.why) + '.';
    return verdict;
}

std::optional<Charge> disowned(const Trace& trace, const Symptoms& symptoms)
{
    if (const auto found = std::ranges::find(trace.misfits, true, &FinalMisfit::contradicts);
        found != trace.misfits.end()) {
        Charge charge = misfitCharge(*found);
        charge.why.prepend("its data contradict it, since ");
        return charge;
    }
    const std::optional<Stretch> thrown = symptoms.thrownAway.prevailing(0.15, 5);
    return thrown ? std::optional(thrownCharge(trace, symptoms, *thrown)) : std::nullopt;
}

std::optional<Charge> tooSure(const Trace& trace, const Symptoms& symptoms)
{
    for (const FinalMisfit& misfit : trace.misfits)
        if (misfit.sigmas > (misfit.isPrior ? farFromPrior : poorFit))
            return misfitCharge(misfit);
    if (const std::optional<Stretch> stretch = symptoms.large.prevailing(0.25, 6); stretch && innovationsCount(trace))
        return innovationCharge(trace, symptoms, *stretch);
    if (const Stretch thrown = symptoms.thrownAway.worst(0.2);
        thrown.excess(0.2) >= 10 && 5 * thrown.all >= symptoms.thrownAway.all())
        return thrownCharge(trace, symptoms, thrown);
    return std::nullopt;
}

Verdict blindVerdict(const Trace& trace, const Symptoms& symptoms, std::span<const Failure> failures)
{
    // Pull-in is told by the truth, and decides which landmark is blamed for a failure of no other cause.
    std::vector<Failure> blind(failures.begin(), failures.end());
    for (Failure& failure : blind)
        if (failure.cause == Cause::PullIn || failure.cause == Cause::Other)
            failure = {failure.step};

    const std::optional<Charge> charge = lost(trace, symptoms);
    if (charge || !trace.reachedEnd())
        return lostVerdict(trace, charge.value_or(Charge{trace.steps.size() - 1}), blind);
    if (const std::optional<Charge> lesser = tooSure(trace, symptoms))
        return lesser->verdict(Word::Overconfident);
    // A filter takes in what it cannot predict, so that its innovations come back even if its map does not.
    if (const Stretch burst = symptoms.huge.worst(0.5); burst.excess(0.5) >= 3 && innovationsCount(trace))
        return innovationCharge(trace, symptoms, burst).verdict(Word::Overconfident);
    if (const Mean& nis = symptoms.clippedNis; nis.count >= 20 && nis.value() < timidNis)
        return Verdict::of(Word::Underconfident, symptoms.large.whole().first, "innovations",
                           QString("its innovations are only %1 times as large as it expects, so some noise is stated "
                                   "too large")
                               .arg(roundedText(nis.root().value(), 2)));
    return soundVerdict(symptoms);
}

} // namespace rhoscope
