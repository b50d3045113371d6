#pragma once

#include "moment.h"
#include "style.h"

namespace rhoscope::figure {

// A smoother's answers, as every view draws them.

struct ShownAnswer {
    const Answer& answer;
    Stroke stroke;
    QString label; ///< with its error, if that is known
};

/// Those after the one at the current time, as far as this moment has reached them.
std::vector<ShownAnswer> shownAnswers(const Moment& moment);
/// Of the path at the current time.
QString estimateLabel(const Moment& moment);

} // namespace rhoscope::figure
