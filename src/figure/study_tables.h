#pragma once

#include "rhoscope/study/study.h"
#include "text_table.h"

namespace rhoscope::figure {

/// Where a failed run is in a study. As a key, it is what a click on a plot or a row opens.
struct FailureKey {
    std::size_t index; ///< of the case
    std::size_t failure;

    std::size_t packed() const { return index << 32U | failure; }
    static FailureKey unpack(std::size_t key) { return {key >> 32U, key & 0xFFFFFFFF}; }
};

/// Short names that tell the cases apart.
QStringList caseLabels(const StudyPlan& plan);

/// A row for each case, keyed by it. Rates and errors are in columns of their own, with units in the headings.
TextTable studyTable(const Study& study);

/// A row for each failed run of one case or of all, keyed by FailureKey.
TextTable failedRunTable(const Study& study, std::optional<std::size_t> only);

/// "8 filters, 1,000 runs each, seed 1"
QString describePlan(const StudyPlan& plan);

} // namespace rhoscope::figure
