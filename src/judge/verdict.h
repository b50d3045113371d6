#pragma once

#include "rhoscope/api/input.h"

#include <QString>

#include <optional>

namespace rhoscope {

/// From the best to the worst.
enum class Word {
    Sound,          ///< its errors are what its covariance says, a few survived outliers aside
    Underconfident, ///< it claims far less than it knows
    Overconfident,  ///< it is near the truth, but much further than it claims
    Diverged,       ///< the path or the map is plainly wrong, or it has stopped using its sightings
    Failed          ///< it broke down, and did not recover
};

inline constexpr std::array allWords{Word::Sound, Word::Underconfident, Word::Overconfident, Word::Diverged,
                                     Word::Failed};

/// As the command line prints it: "diverged".
QString wordName(Word word);

/// Whether nothing that the run says can be used.
inline bool isLost(Word word)
{
    return word >= Word::Diverged;
}

struct Verdict {
    Word word = Word::Sound;
    std::optional<std::size_t> step;         ///< from which it holds; none for a sound run
    QString reason;                          ///< in a word or two, for a table: "wrong map"
    QString message;                         ///< a sentence
    std::optional<api::LandmarkId> landmark; ///< the one to look at first

    bool operator==(const Verdict&) const = default;

    /// The message is the headline, a colon, and `why`.
    static Verdict of(Word word, std::optional<std::size_t> step, const QString& reason, const QString& why,
                      std::optional<api::LandmarkId> landmark = {});

    /// "Diverged from step 24"
    QString headline() const;
};

} // namespace rhoscope
