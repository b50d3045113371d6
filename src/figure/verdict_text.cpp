#include "verdict_text.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

namespace rhoscope::figure {

namespace {

/// As the log's own files have it, so that the row can be found there.
QString timeText(const Log& log, std::size_t step)
{
    return QString::number(log.time(step), 'g', 14);
}

} // namespace

Ink verdictInk(Word word)
{
    if (word == Word::Sound)
        return Ink::Text;
    return isLost(word) ? Ink::Danger : Ink::Translated;
}

QString briefVerdict(const Run& run)
{
    const Verdict& verdict = run.verdict;
    if (isLost(verdict.word))
        return verdict.headline() + ": " + verdict.reason;
    return verdict.headline() + (run.outliers.empty() ? "" : ", with " + countOf(run.outliers.size(), "outlier"));
}

QString describeFailure(const Run& run)
{
    const Failure& failure = run.failure.value();
    if (run.verdict.word == Word::Failed && run.verdict.step == failure.step)
        return QString("The filter failed at step %1").arg(failure.step) + failure.reason(*run.log) + '.';
    const bool survived = !isLost(run.verdict.word) || run.verdict.step > failure.step;
    return QString("Step %1 trips the paper's test").arg(failure.step) + failure.reason(*run.log) +
           (survived ? ". The run survived it." : ".");
}

QString describeOutliers(const Run& run)
{
    constexpr std::size_t most = 5;
    QStringList parts;
    for (const Outlier& outlier : std::span(run.outliers).first(std::min(run.outliers.size(), most)))
        parts << run.log->spokenName(outlier.landmark) + QString(" at step %1").arg(outlier.step) +
                     (run.log->hasTime ? " (" + timeText(*run.log, outlier.step) + " s)" : QString());
    if (run.outliers.size() > most)
        parts << QString("%1 more").arg(run.outliers.size() - most);
    return QString("%1, survived: %2").arg(QString::number(run.outliers.size()), listOf(parts, "and"));
}

TextTable outlierTable(const Run& run)
{
    TextTable table{
        .headings = {{"Outlier", "The landmark of a sighting that was far off, and that the filter survived"},
                     {"Step", "Of the sighting"},
                     {"Time (s)", "As the log has it"},
                     {"Sigmas", "How far it was from its prediction"}},
        .emptyText = "No sighting is an outlier."};
    for (const Outlier& outlier : run.outliers)
        table.rows.push_back({{run.log->name(outlier.landmark), QString::number(outlier.step),
                               run.log->hasTime ? timeText(*run.log, outlier.step) : "-", roundedText(outlier.sigmas)},
                              table.rows.size(),
                              Ink::Text,
                              "click to go there"});
    return table;
}

} // namespace rhoscope::figure
