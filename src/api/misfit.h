#pragma once

#include "rhoscope/api/observer.h"

namespace rhoscope::api {

/// How far a solution of many steps at once is from one kind of its data, or from one of its priors. May grow.
struct Misfit {
    /// What does not fit, as it would begin a sentence in the middle: "the sightings", "the gyro's bias". It lives as
    /// long as the filter.
    std::string_view subject;
    bool isPrior = false;
    /// A typical residual in its stated sigmas, so about 1 where the model holds. A few wrong sightings must not
    /// raise it. For a prior it is the largest.
    double sigmas = none;
    std::size_t step = 0; ///< from which it is that large
    /// No solution that the estimator could find fits these, so its answer is not to be believed.
    bool contradicts = false;
};

/// A smoother's innovations say little of its final answer. It offers this through Filter::extension(), and the host
/// asks after the last step, for the verdict. Since revision 2.
class Misfits {
public:
    static constexpr std::string_view interfaceId = "org.rhoscope.Misfits/1";

    /// False past the last.
    virtual bool misfit(std::size_t index, Misfit& misfit) const = 0;

protected:
    ~Misfits() = default;
};

} // namespace rhoscope::api
