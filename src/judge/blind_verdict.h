#pragma once

#include "symptoms.h"
#include "verdict.h"

// docs/verdict.md has the rules, and the rates that their thresholds were set by.
namespace rhoscope {

/// What speaks against a run, before it is put into a verdict.
struct Charge {
    std::size_t step = 0;
    QString reason;
    QString why; ///< a clause
    std::optional<LandmarkId> landmark;

    Verdict verdict(Word word) const { return Verdict::of(word, step, reason, why, landmark); }
};

/// By how many steps the signs that a run is lost can come after the update that spoilt it.
std::size_t onsetSlack(const Log& log);

/// "37%"
QString percentText(double share);
/// "from then on", or "until step 120"
QString spanText(const Trace& trace, const Stretch& stretch);

/// The verdict on a run that is lost. It has failed if it broke down about then, and otherwise diverged. The cause is
/// named if `failures` has it.
Verdict lostVerdict(const Trace& trace, const Charge& charge, std::span<const Failure> failures);

/// A run that has stopped using its sightings, or whose data contradict it, is lost however near the truth it ends.
std::optional<Charge> disowned(const Trace& trace, const Symptoms& symptoms);

/// Evidence from much of the run that it is too sure of itself, which stands even where its errors look right.
std::optional<Charge> tooSure(const Trace& trace, const Symptoms& symptoms);

/// From the data alone. Of `failures` it uses only what they say without the truth.
Verdict blindVerdict(const Trace& trace, const Symptoms& symptoms, std::span<const Failure> failures);

} // namespace rhoscope
