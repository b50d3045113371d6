#include "stamps.h"

#include "rhoscope/core/error.h"
#include "rhoscope/core/number.h"

#include <QFileInfo>
#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace rhoscope {

namespace {

bool isLikelyInterval(double seconds)
{
    return seconds > 1e-5 && seconds < 100;
}

/// As in "#timestamp [ns]" or "time_ms".
std::optional<double> ticksInHeader(const TextFile& file)
{
    static const QRegularExpression unit("(?:time\\w*?|stamp|\\bt)[ _]*[\\[(_ ](ns|us|µs|ms|s)\\b(?!\\S*\\.[a-z])",
                                         QRegularExpression::CaseInsensitiveOption);
    const QString name = unit.match(fromUtf8(file.text().substr(0, 400))).captured(1).toLower();
    if (name.isEmpty())
        return std::nullopt;
    if (name == "s")
        return 1;
    if (name == "ms")
        return 1e3;
    return name == "ns" ? 1e9 : 1e6;
}

double ticksOf(const std::vector<Stamp>& stamps, const TextFile& file, QStringList& notes)
{
    const double interval = usualInterval(stamps);
    const std::optional<double> stated = ticksInHeader(file);
    if (stated && isLikelyInterval(interval / *stated))
        return *stated;
    // No camera or inertial sensor is slower than one in 5 s, so a longer step is in a smaller unit.
    double ticks = 1;
    if (interval >= 5e5 || (interval == 0 && stamps.front().time > 1e12))
        ticks = 1e9;
    else if (interval >= 5)
        ticks = interval >= 1e3 ? 1e6 : 1e3;
    ticks = ticksOfDates(stamps).value_or(ticks);
    if (ticks == 1e3 || ticks == 1e6 || (stated && *stated != ticks))
        notes << QString("By their spacing, the times in %1 are taken to count %2 to the second.")
                     .arg(QFileInfo(file.name()).fileName(), groupedText(static_cast<std::size_t>(ticks)));
    return ticks;
}

void putStampsInOrder(std::vector<Stamp>& stamps, const QString& path, QStringList& notes)
{
    constexpr std::size_t farthestMove = 10;
    const std::size_t few = std::max<std::size_t>(3, stamps.size() / 10);
    std::vector<std::size_t> early;
    for (std::size_t i = 1; i < stamps.size(); ++i)
        if (stamps[i].time < stamps[i - 1].time)
            early.push_back(stamps[i].line);
    std::ranges::stable_sort(stamps, {}, &Stamp::time);
    for (std::size_t i = 0; i < stamps.size() && !early.empty(); ++i)
        if (early.size() > few || std::max(i, stamps[i].row) - std::min(i, stamps[i].row) > farthestMove)
            throw InputError({path, early.front(), 1},
                             "this time is earlier than the one before it, and the disorder is more than a few swapped "
                             "rows; times must rise");

    std::vector<std::size_t> repeats;
    for (std::size_t i = 1; i < stamps.size(); ++i)
        if (stamps[i].time == stamps[i - 1].time)
            repeats.push_back(stamps[i].line);
    if (repeats.size() > few)
        throw InputError({path, repeats.front(), 1}, "this time repeats the one before it, as " +
                                                         countOf(repeats.size(), "row") + " do; times must rise");
    const auto isSameTime = [](const Stamp& a, const Stamp& b) { return a.time == b.time; };
    stamps.erase(std::unique(stamps.begin(), stamps.end(), isSameTime), stamps.end());

    const auto rows = [&](const std::vector<std::size_t>& lines) {
        return QString("%1 of %2 (%3line %4)")
            .arg(countOf(lines.size(), "row"), QFileInfo(path).fileName(), lines.size() > 1 ? "first on " : "",
                 QString::number(lines.front()));
    };
    if (!early.empty())
        notes << "Put " + rows(early) + " back in the order of time.";
    if (!repeats.empty())
        notes << "Left out " + rows(repeats) + " for a repeated time.";
}

} // namespace

double usualInterval(const std::vector<Stamp>& stamps)
{
    std::vector<double> steps;
    for (std::size_t i = 1; i < stamps.size(); ++i)
        if (stamps[i].time != stamps[i - 1].time)
            steps.push_back(std::abs(stamps[i].time - stamps[i - 1].time));
    if (steps.empty())
        return 0;
    const auto middle = steps.begin() + (std::ssize(steps) - 1) / 2;
    std::ranges::nth_element(steps, middle);
    return *middle;
}

std::optional<double> ticksOfDates(const std::vector<Stamp>& stamps)
{
    const double interval = usualInterval(stamps);
    for (const double ticks : {1.0, 1e3, 1e6, 1e9})
        if (const double date = stamps[stamps.size() / 2].time / ticks;
            date > 5e8 && date < 4e9 && isLikelyInterval(interval / ticks))
            return ticks;
    return std::nullopt;
}

void settleStamps(std::vector<Stamp>& stamps, const TextFile& file, QStringList& notes)
{
    if (stamps.empty())
        return;
    const double ticks = ticksOf(stamps, file, notes);
    for (Stamp& stamp : stamps)
        stamp.time /= ticks;
    putStampsInOrder(stamps, file.name(), notes);
    constexpr double day = 86'400;
    for (std::size_t i = 1; i < stamps.size(); ++i)
        if (stamps[i].time - stamps[i - 1].time > day)
            throw InputError({file.name(), stamps[i].line, 1},
                             "this time is over a day after the one before it; all must be in one unit");
}

void Gaps::add(double step, double usual, std::size_t lineAfter)
{
    if (step < 1.9 * usual)
        return;
    ++count;
    if (step > longest) {
        longest = step;
        line = lineAfter;
    }
}

QString Gaps::described(const QString& path) const
{
    return QString("%1 in %2, of %3%4 (before line %5).")
        .arg(countOf(count, "gap"), QFileInfo(path).fileName(), count > 1 ? "up to " : "", withUnit(longest, "s"),
             QString::number(line));
}

} // namespace rhoscope
