#include "euroc.h"

#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/records.h"

#include <QDir>
#include <QFileInfo>

namespace rhoscope {

namespace {

/// Of a row with at least so many fields, and later than `before`.
double stampOf(Records& records, std::size_t fields, const char* layout, std::optional<double> before)
{
    if (records.size() < fields)
        throw InputError(records.place(),
                         QString("the line has %1, but needs %2").arg(countOf(records.size(), "value"), layout));
    // A time in seconds has a point, or is small. No recording counts whole seconds past a million.
    const double value = records.number(0, "the time");
    const bool isWhole = records.text(0).find_first_of(".,") == std::string_view::npos;
    const double time = value > 1e12 || (isWhole && value >= 1e6) ? value / 1e9 : value;
    if (before && time <= *before)
        throw InputError(records.place(0), time == *before
                                               ? "this time repeats the one before it; times must rise"
                                               : "this time is earlier than the one before it; times must rise");
    return time;
}

void checkInertialUnits(const QString& file, const std::vector<api::InertialSample>& samples)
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

} // namespace

void readFrameList(const TextFile& file, Footage& footage)
{
    const QDir folder = QFileInfo(file.name()).dir().filePath("data");
    Records records = Records::ofNumbers(file);
    while (records.next()) {
        footage.times.push_back(stampOf(records, 2, "a time and the name of a frame",
                                        footage.times.empty() ? std::nullopt : std::optional(footage.times.back())));
        footage.frames << folder.filePath(fromUtf8(records.text(1)));
        if (!QFileInfo(footage.frames.last()).isFile())
            throw InputError(records.place(1), "the frame " + footage.frames.last() + " is missing");
    }
}

std::vector<api::InertialSample> readInertial(const TextFile& file, std::span<const double> frameTimes)
{
    std::vector<api::InertialSample> samples;
    std::vector<std::size_t> lines;
    std::vector<double> intervals;
    Records records = Records::ofNumbers(file);
    while (records.next()) {
        const std::optional<double> before = samples.empty() ? std::nullopt : std::optional(samples.back().time);
        api::InertialSample& sample = samples.emplace_back(
            api::InertialSample{stampOf(records, 7, "a time, three angular rates and three specific forces", before)});
        for (std::size_t axis = 0; axis < 3; ++axis) {
            sample.angularRate[axis] = records.coordinate(1 + axis, "an angular rate");
            sample.specificForce[axis] = records.coordinate(4 + axis, "a specific force");
        }
        lines.push_back(records.line());
        if (before)
            intervals.push_back(sample.time - *before);
    }
    records.checkDecimalMarks();
    if (intervals.empty())
        throw InputError({file.name()}, "there are fewer than two inertial samples");

    const auto middle = intervals.begin() + std::ssize(intervals) / 2;
    std::ranges::nth_element(intervals, middle);
    const double longest = 5.5 * *middle;
    if (samples.front().time > frameTimes.front() + longest || samples.back().time < frameTimes.back() - longest)
        throw InputError({file.name()},
                         QString("its times, %1 to %2 s, do not cover those of the frames, %3 to %4 s")
                             .arg(roundedText(samples.front().time, 13), roundedText(samples.back().time, 13),
                                  roundedText(frameTimes.front(), 13), roundedText(frameTimes.back(), 13)));
    for (std::size_t i = 1; i < samples.size(); ++i)
        if (const double gap = samples[i].time - samples[i - 1].time;
            gap > longest && samples[i].time > frameTimes.front() && samples[i - 1].time < frameTimes.back())
            throw InputError({file.name(), lines[i], 1},
                             QString("there is a gap of %1 before this sample, where the others are %2 apart")
                                 .arg(withUnit(gap, "s"), withUnit(*middle, "s")));
    checkInertialUnits(file.name(), samples);
    return samples;
}

} // namespace rhoscope
