#include "row_order.h"

#include "rhoscope/core/number.h"

#include <QFileInfo>

#include <cmath>

namespace rhoscope {

void checkSeconds(double time, const std::function<Place()>& where)
{
    const double size = std::abs(time);
    if (size < 1e11)
        return;
    // As a date since 1970.
    const QStringList unit = size < 1e14   ? QStringList{"milliseconds", "ms"}
                             : size < 1e17 ? QStringList{"microseconds", "us"}
                                           : QStringList{"nanoseconds", "ns"};
    throw InputError(where(), QString("the time is %1, which is too large for seconds and looks like %2; name its unit "
                                      "in the header, as in time_%3")
                                  .arg(roundedText(time, 6), unit[0], unit[1]));
}

void RowOrder::see(double time, const std::function<Place()>& where)
{
    checkSeconds(time, where);
    if (rows_ > 0 && time < previous_ && !firstFault_) {
        firstFault_ = where();
        firstFaultText_ = QString("the time is %1, after %2").arg(exactText(time), exactText(previous_));
    }
    everRises_ = everRises_ || (rows_ > 0 && time > previous_);
    if (runEnds_.empty() || time >= runEnds_.back())
        runEnds_.push_back(time);
    else
        *std::ranges::upper_bound(runEnds_, time) = time;
    previous_ = time;
    ++rows_;
}

void RowOrder::requireOneDrive() const
{
    const std::size_t misplaced = rows_ - runEnds_.size();
    if (firstFault_ && everRises_ && misplaced > std::max<std::size_t>(3, rows_ / 10))
        throw InputError(*firstFault_, QString("%1, and %2 are out of order; if the clock began again, split the log, "
                                               "and otherwise sort it by time")
                                           .arg(firstFaultText_, countOf(misplaced, "row")));
}

QString RowOrder::note() const
{
    const Place place = firstFault_.value_or(Place());
    return QString("Sorted %1 by time: it had %2 out of order, first at line %3.")
        .arg(QFileInfo(place.file).fileName(), countOf(rows_ - runEnds_.size(), "row"), QString::number(place.line));
}

} // namespace rhoscope
