#pragma once

#include "outcome.h"
#include "symptoms.h"

namespace rhoscope {

/// The steps of a log that have a true pose.
struct Coverage {
    std::size_t count = 0;
    std::size_t first = 0;
    std::size_t last = 0;
    bool spansTheRun = false; ///< if not, the truth can show that a run is lost, but not that it is sound

    static Coverage of(const Log& log);
};

/// For an outcome that has its errors and its blind verdict. docs/verdict.md has the rules.
Verdict truthVerdict(const Outcome& outcome, const Symptoms& symptoms, const Coverage& coverage,
                     std::span<const Failure> failures);

} // namespace rhoscope
