#pragma once

#include "rhoscope/record/run.h"
#include "text_table.h"

// How the judge's findings are put to the user.
namespace rhoscope::figure {

Ink verdictInk(Word word);

/// "Diverged from step 24: wrong map", or "Sound, with 2 outliers".
QString briefVerdict(const Run& run);

/// A sentence on the first failure, by the paper's test, of a run that has one.
QString describeFailure(const Run& run);

/// "4, survived: landmark 2 at step 22 (11 s), ...", of a run that has some.
QString describeOutliers(const Run& run);

/// A row for each, keyed by its place among them.
TextTable outlierTable(const Run& run);

} // namespace rhoscope::figure
