#pragma once

#include "rhoscope/study/study.h"
#include "text_table.h"

namespace rhoscope::figure {

/// A run of a study. As a key, it is what a click on a plot or a row opens.
struct RunKey {
    std::size_t index; ///< of the case
    std::size_t run;

    std::size_t packed() const { return index << 32U | run; }
    static RunKey unpack(std::size_t key) { return {key >> 32U, key & 0xFFFFFFFF}; }
};

/// Short names that tell the cases apart.
QStringList caseLabels(const StudyPlan& plan);

/// A row for each case, keyed by it. Rates and errors are in columns of their own, with units in the headings.
TextTable studyTable(const Study& study);

/// A row for each run that is lost or fails the paper's test, of one case or of all, keyed by RunKey.
TextTable failedRunTable(const Study& study, std::optional<std::size_t> only);

/// "8 filters, 1,000 runs each, seed 1"
QString describePlan(const StudyPlan& plan);

} // namespace rhoscope::figure
