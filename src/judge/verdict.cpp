#include "verdict.h"

#include "rhoscope/core/error.h"

namespace rhoscope {

QString wordName(Word word)
{
    constexpr std::array names{"sound", "underconfident", "overconfident", "diverged", "failed"};
    return names[static_cast<std::size_t>(word)];
}

Verdict Verdict::of(Word word, std::optional<std::size_t> step, const QString& reason, const QString& why,
                    std::optional<api::LandmarkId> landmark)
{
    Verdict verdict{word, step, reason, {}, landmark};
    verdict.message = verdict.headline() + ": " + why + '.';
    return verdict;
}

QString Verdict::headline() const
{
    const QString text = capitalised(wordName(word));
    return step ? text + (word == Word::Failed ? " at step " : " from step ") + QString::number(*step) : text;
}

} // namespace rhoscope
