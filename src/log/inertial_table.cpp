#include "inertial_table.h"

#include "rhoscope/core/number.h"
#include "rhoscope/models/pose3.h"
#include "rhoscope/text/records.h"
#include "stamps.h"

#include <QFileInfo>

namespace rhoscope {

namespace {

void checkSampleUnits(const QString& file, const std::vector<api::InertialSample>& samples)
{
    double force = 0;
    double rate = 0;
    for (const api::InertialSample& sample : samples) {
        force += Eigen::Vector3d(sample.specificForce.data()).norm() / static_cast<double>(samples.size());
        rate += Eigen::Vector3d(sample.angularRate.data()).norm() / static_cast<double>(samples.size());
    }
    if (!(force > 0.6 * models::gravity && force < 2 * models::gravity))
        throw InputError(
            {file},
            QString("the specific force in columns 5 to 7 is %1 on average, but in m/s² gravity makes it about 9.8; %2")
                .arg(roundedText(force), std::abs(force - 1) < 0.3 && rate < 6
                                             ? "it looks like units of g"
                                             : "check the unit, and that the angular rate comes first"));
    if (rate > 4)
        throw InputError({file}, QString("the angular rate in columns 2 to 4 is %1 on average, which looks like "
                                         "degrees a second; it must be in rad/s")
                                     .arg(roundedText(rate)));
}

/// Adds samples on the straight line from the last one to `next`, at about that interval.
void bridgeGap(std::vector<api::InertialSample>& samples, const api::InertialSample& next, double interval)
{
    const api::InertialSample last = samples.back();
    const long parts = std::lround((next.time - last.time) / interval);
    for (long part = 1; part < parts; ++part) {
        const double share = static_cast<double>(part) / static_cast<double>(parts);
        api::InertialSample& sample = samples.emplace_back(api::InertialSample{std::lerp(last.time, next.time, share)});
        for (std::size_t axis = 0; axis < 3; ++axis) {
            sample.angularRate[axis] = std::lerp(last.angularRate[axis], next.angularRate[axis], share);
            sample.specificForce[axis] = std::lerp(last.specificForce[axis], next.specificForce[axis], share);
        }
    }
}

} // namespace

InertialTable readInertialTable(const TextFile& file, std::span<const double> frameTimes, double timeShift)
{
    std::vector<api::InertialSample> rows;
    std::vector<Stamp> stamps;
    Records records = Records::ofNumbers(file);
    while (records.next()) {
        if (records.size() < 7)
            throw InputError(records.place(), "the line has " + countOf(records.size(), "value") +
                                                  ", but needs a time, three angular rates and three specific forces");
        stamps.push_back({records.number(0, "the time"), records.line(), rows.size()});
        api::InertialSample& sample = rows.emplace_back();
        for (std::size_t axis = 0; axis < 3; ++axis) {
            sample.angularRate[axis] = records.coordinate(1 + axis, "an angular rate");
            sample.specificForce[axis] = records.coordinate(4 + axis, "a specific force");
        }
    }
    records.checkDecimalMarks();
    InertialTable table;
    table.notes = records.notes();
    settleStamps(stamps, file, table.notes);
    if (stamps.size() < 2)
        throw InputError({file.name()}, "there are fewer than two inertial samples");

    table.interval = usualInterval(stamps);
    const double longest = 5.5 * table.interval; // that a filter steps over by itself
    const double longestBridged = std::max(longest, std::min(0.205, 500 * table.interval));
    std::vector<api::InertialSample>& samples = table.samples;
    Gaps gaps;
    for (const Stamp& stamp : stamps) {
        api::InertialSample& sample = rows[stamp.row];
        sample.time = stamp.time - timeShift;
        if (!samples.empty() && sample.time > frameTimes.front() && samples.back().time < frameTimes.back()) {
            const double gap = sample.time - samples.back().time;
            if (gap > longestBridged)
                throw InputError({file.name(), stamp.line, 1},
                                 QString("there is a gap of %1 before this sample, where the others are %2 apart")
                                     .arg(withUnit(gap, "s"), withUnit(table.interval, "s")));
            gaps.add(gap, table.interval, stamp.line);
            if (gap > longest)
                bridgeGap(samples, sample, table.interval);
        }
        samples.push_back(sample);
    }
    if (gaps.count > 0)
        table.notes << "Bridged " + gaps.described(file.name());
    if (samples.front().time > frameTimes.front() + longest || samples.back().time < frameTimes.back() - longest)
        throw InputError({file.name()},
                         QString("its times, %1 to %2 s, do not cover those of the frames, %3 to %4 s")
                             .arg(roundedText(samples.front().time, 13), roundedText(samples.back().time, 13),
                                  roundedText(frameTimes.front(), 13), roundedText(frameTimes.back(), 13)));
    checkSampleUnits(file.name(), samples);
    return table;
}

} // namespace rhoscope
