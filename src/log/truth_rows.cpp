#include "truth_rows.h"

#include "repeats.h"
#include "rhoscope/core/number.h"

#include <QFileInfo>

#include <algorithm>

namespace rhoscope {

namespace {

Eigen::Vector3d placeOf(const TimedPose& sample)
{
    return sample.body.value_or(lifted(sample.pose)).position;
}

} // namespace

void TruthRows::add(const TimedPose& sample, std::size_t line)
{
    rows_.push_back({sample, line, false});
}

void TruthRows::addUnturned(const TimedPose& sample, std::size_t line)
{
    rows_.push_back({sample, line, true});
}

QString TruthRows::name() const
{
    return QFileInfo(file_).fileName();
}

// A body may well stand at the origin. But it does not leap there, or away.
void TruthRows::dropZeros()
{
    const std::size_t before = rows_.size();
    if (!std::ranges::all_of(rows_, &TruthRow::unturned))
        std::erase_if(rows_, [](const TruthRow& row) { return row.unturned; });

    const auto isZero = [](const TruthRow& row) { return placeOf(row.sample).isZero(0); };
    const auto speedTo = [this](std::size_t row) {
        const TimedPose& from = rows_[row - 1].sample;
        const TimedPose& to = rows_[row].sample;
        return to.time == from.time ? 0 : (placeOf(to) - placeOf(from)).norm() / std::abs(to.time - from.time);
    };
    double fastest = 0;
    for (std::size_t row = 1; row < rows_.size(); ++row)
        if (!isZero(rows_[row]) && !isZero(rows_[row - 1]))
            fastest = std::max(fastest, speedTo(row));

    std::vector<TruthRow> kept;
    for (std::size_t first = 0, end = 0; first < rows_.size(); first = end) {
        end = first + 1;
        while (end < rows_.size() && isZero(rows_[end]) == isZero(rows_[first]))
            ++end;
        const double leap = std::max(first > 0 ? speedTo(first) : 0, end < rows_.size() ? speedTo(end) : 0);
        // The first row is often the origin by design, and a few rows say little of the speed.
        const double plainly = first == 0 || rows_.size() < 10 ? 10 : 2;
        if (!isZero(rows_[first]) || !(fastest > 0 && leap > plainly * fastest))
            kept.insert(kept.end(), rows_.begin() + first, rows_.begin() + end);
    }
    rows_ = std::move(kept);
    missing_ += before - rows_.size();
}

void TruthRows::sort(QStringList& notes)
{
    // A row that belongs further off is no slip of a logger, but a damaged time or a clock that was reset.
    constexpr std::size_t reach = 5;
    std::size_t moved = 0;
    double latest = -std::numeric_limits<double>::infinity(); // of the rows out of reach
    for (std::size_t row = 1; row < rows_.size(); ++row) {
        const double time = rows_[row].sample.time;
        moved += time < rows_[row - 1].sample.time ? 1 : 0;
        if (row > reach)
            latest = std::max(latest, rows_[row - reach - 1].sample.time);
        if (time < latest || (moved > 2 && 10 * moved > rows_.size())) {
            while (rows_[row].sample.time >= rows_[row - 1].sample.time)
                --row;
            throw InputError({file_, rows_[row].line},
                             QString("the time is %1, after %2; times must rise, but for a few swapped rows")
                                 .arg(exactText(rows_[row].sample.time), exactText(rows_[row - 1].sample.time)));
        }
    }
    const auto timeOf = [](const TruthRow& row) { return row.sample.time; };
    std::ranges::stable_sort(rows_, {}, timeOf);
    if (moved > 0)
        notes << QString("Put %1 of %2 in the order of time.").arg(countOf(moved, "row"), name());

    const std::size_t all = rows_.size();
    const auto repeat = std::ranges::adjacent_find(rows_, {}, timeOf);
    const std::size_t line = repeat == rows_.end() ? 0 : std::next(repeat)->line;
    eraseRepeats(rows_, timeOf);
    if (3 * rows_.size() < all)
        throw InputError({file_, line},
                         "most rows repeat the time of the one before; write the times with more digits");
    if (rows_.size() < all)
        notes << QString("Left out %1 of %2 whose time is that of the one before, first on line %3.")
                     .arg(countOf(all - rows_.size(), "row"), name(), QString::number(line));
}

// No clock in seconds is past the year 5000, and no truth has a sample only every ten days.
void TruthRows::convertTimes(QStringList& notes)
{
    const double last = rows_.back().sample.time;
    const double interval =
        (last - rows_.front().sample.time) / static_cast<double>(std::max<std::size_t>(rows_.size(), 2) - 1);
    std::pair<double, const char*> unit{1e9, "nanoseconds"};
    if (last < 1e17 && interval < 1e6) {
        if (last < 1e11)
            return;
        unit = last < 1e14 ? std::pair(1e3, "milliseconds") : std::pair(1e6, "microseconds");
    }
    for (TruthRow& row : rows_)
        row.sample.time /= unit.first;
    notes << QString("Took the times of %1 for %2.").arg(name(), unit.second);
}

Trajectory TruthRows::finish(bool unitIsStated)
{
    Trajectory truth{.file = file_};
    dropZeros();
    if (rows_.empty())
        throw InputError({file_}, missing_ > 0 ? "there are no valid poses" : "there are no poses");
    if (missing_ > 0)
        truth.notes << QString("Left out %1 of %2 with no pose: zeros, not a number, or marked as not valid.")
                           .arg(countOf(missing_, "row"), name());
    if (!unitIsStated)
        convertTimes(truth.notes);
    sort(truth.notes);
    std::ranges::transform(rows_, std::back_inserter(truth.samples), &TruthRow::sample);
    return truth;
}

} // namespace rhoscope
