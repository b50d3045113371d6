#pragma once

#include "rhoscope/api/filter.h"

#include <QString>

#include <numbers>
#include <optional>

namespace rhoscope {

class Log;

/// An update whose innovations have a density under 1e-100 has failed (Parsley and Julier, section VI).
inline constexpr double failureLogLikelihood = -100 * std::numbers::ln10;

inline bool isFailure(const api::StepResult& result)
{
    return result.health != api::Health::Sound ||
           (result.degreesOfFreedom > 0 && !(result.logLikelihood >= failureLogLikelihood));
}

/// The Mahalanobis length of the innovation of a bearing or a pixel.
double sigmasOf(const api::Innovation& innovation);

/// In the order in which they are tried.
enum class Cause {
    PluginError,   ///< the plugin threw, or broke the contract
    Numerical,     ///< the state is not finite, or S is not positive definite
    NegativeDepth, ///< a sighted, anchored landmark had a negative depth
    PullIn,        ///< a sighted landmark had been put at under a third of its range, with the truth outside 3 sigma
    Other
};

inline constexpr std::array allCauses{Cause::PluginError, Cause::Numerical, Cause::NegativeDepth, Cause::PullIn,
                                      Cause::Other};

/// As the command line prints it: "negative-depth".
QString causeName(Cause cause);

struct Failure {
    std::size_t step = 0;
    Cause cause = Cause::Other;
    std::optional<api::LandmarkId> landmark;
    std::optional<std::size_t> onset; ///< the step at which that landmark went wrong
    QString detail;                   ///< of a plugin's error or a numerical one

    /// What follows "The filter failed at step 9" in a sentence.
    QString reason(const Log& log) const;
};

} // namespace rhoscope
