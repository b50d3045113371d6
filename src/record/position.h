#pragma once

#include "rhoscope/record/replay.h"

namespace rhoscope {

/// A place in a run, put so that it still means something under another filter, which has other stages.
struct Position {
    enum class Within { End, Start, Stage };

    std::size_t step = 0;
    Within within = Within::End;
    api::Stage stage = api::Stage::Update;
    std::size_t occurrence = 0; ///< which of the stages of that kind

    bool operator==(const Position&) const = default;

    /// "start", "end" or a stage, such as "update".
    QString stageName() const;

    /// Throws InputError for an unknown name.
    static Position named(std::size_t step, const QString& stageName, std::size_t occurrence = 0);

    /// Where an event is best seen.
    static Position of(const Event& event);
    static Position of(const StepDetail& detail, std::size_t stageIndex);

    /// The end of the step stands in for a stage that it does not have.
    std::size_t stageIndexIn(const StepDetail& detail) const;
};

} // namespace rhoscope
