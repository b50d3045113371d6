#include "drive_builder.h"

#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/text/csv.h"

#include <QRegularExpression>

namespace rhoscope {

void checkTime(double time, std::optional<double> previous, const DriveBuilder::Where& where)
{
    if (!(std::abs(time) < 1e11))
        throw InputError(
            where(),
            QString("the time is %1, which is too large for seconds; name its unit in the header, as in time_ns")
                .arg(roundedText(time, 6)));
    if (previous && time < *previous)
        throw InputError(where(), QString("the time is %1, after %2; time must not run backwards")
                                      .arg(exactText(time), exactText(*previous)));
}

QString landmarkName(std::string_view text)
{
    static const QRegularExpression whole(R"(\A(\d+)[.,]0+\z)");
    const QString name = withoutFormulaGuard(fromUtf8(text));
    if (const std::optional<double> number =
            name.contains("e+", Qt::CaseInsensitive) ? parseNumber(text) : std::nullopt;
        number && *number == std::floor(*number) && std::abs(*number) < 1e15)
        return QString::number(*number, 'f', 0);
    return QString(name).replace(whole, "\\1");
}

void DriveBuilder::addControl(const Drive::Control& control, const Where& time, const Where& turning)
{
    checkTime(control.time, drive_.controls.empty() ? std::nullopt : std::optional(drive_.controls.back().time), time);
    // No wheel steers past a right angle, and no vehicle with a log like this turns five times a second.
    if (std::abs(control.turning) > (drive_.steers ? 1.6 : 32))
        throw InputError(turning(),
                         QString("the %1 is %2, which looks like degrees; name the unit in the header, as in %3")
                             .arg(drive_.steers ? "steering angle" : "turn rate", roundedText(control.turning, 6),
                                  drive_.steers ? "steer_deg" : "omega_degps"));
    if (!(std::abs(control.speed) < 1e5))
        throw InputError(Place{time().file, time().line},
                         "the speed is " + withUnit(control.speed, "m/s") + ", which no vehicle has");
    drive_.controls.push_back(control);
}

void DriveBuilder::addSighting(double seconds, std::string_view name, double bearing, const Where& time,
                               const Where& angle)
{
    const auto previous = drive_.sightings.empty() ? std::nullopt : std::optional(drive_.sightings.back().time);
    checkTime(seconds, previous, time);
    if (std::abs(bearing) > 2 * models::pi + 0.1)
        throw InputError(
            angle(),
            QString(
                "the bearing is %1 radians, which looks like degrees; name the unit in the header, as in bearing_deg")
                .arg(roundedText(bearing, 6)));
    if (previous != seconds && ++steps_ > limits::steps)
        throw InputError(time(),
                         "there are sightings at more times than the limit of " + countOf(limits::steps, "step"));
    if (drive_.sightings.size() == limits::sightings)
        throw InputError(time(), "the log passes the limit of " + countOf(limits::sightings, "sighting"));

    auto [id, isNew] = ids_.try_emplace(std::string(name), 0);
    if (isNew) {
        if (name.empty())
            throw InputError(Place{time().file, time().line},
                             "the id is missing; each sighting must say which landmark it is of");
        id->second = static_cast<LandmarkId>(drive_.landmarkNames.size());
        drive_.landmarkNames << landmarkName(name);
    }
    drive_.sightings.push_back({seconds, id->second, bearing});
}

void DriveBuilder::keepSightingsDuringOdometry(const QString& sightingFile, QStringList& notes)
{
    constexpr double grace = 1; // seconds
    const double first = drive_.controls.front().time;
    const double last = drive_.controls.back().time;
    const double lastInterval =
        drive_.controls.size() > 1 ? last - drive_.controls[drive_.controls.size() - 2].time : 0;
    const QString times = exactText(drive_.sightings.front().time) + " to " + exactText(drive_.sightings.back().time);
    const std::size_t outside = std::erase_if(drive_.sightings, [&](const Drive::TimedBearing& sighting) {
        return sighting.time < first - grace || sighting.time > last + std::max(grace, lastInterval);
    });
    if (drive_.sightings.empty())
        throw InputError({sightingFile}, QString("its times, %1, lie outside those of the odometry, %2 to %3")
                                             .arg(times, exactText(first), exactText(last)));
    if (outside > 0)
        notes << QString("Left out %1 from before or after the odometry.").arg(countOf(outside, "sighting"));
}

/// So that the order of the rows of one time changes nothing. Shorter names come first, which puts b2 before b10.
void DriveBuilder::numberLandmarksByName()
{
    const auto orderOf = [](const QString& name) { return std::pair(name.size(), name); };
    QStringList names = drive_.landmarkNames;
    std::ranges::sort(names, {}, orderOf);
    names.removeDuplicates();
    std::vector<LandmarkId> renumbered;
    for (const QString& name : std::as_const(drive_.landmarkNames))
        renumbered.push_back(
            static_cast<LandmarkId>(std::ranges::lower_bound(names, orderOf(name), {}, orderOf) - names.begin()));
    for (Drive::TimedBearing& sighting : drive_.sightings)
        sighting.landmark = renumbered[sighting.landmark];
    drive_.landmarkNames = names;

    for (auto first = drive_.sightings.begin(); first != drive_.sightings.end();) {
        const auto end =
            std::find_if(first, drive_.sightings.end(), [&](const auto& s) { return s.time != first->time; });
        std::ranges::sort(first, end, {}, [](const auto& s) { return std::pair(s.landmark, s.bearing); });
        first = end;
    }
}

Recording DriveBuilder::finish(const QString& odometryFile, const QString& sightingFile)
{
    if (drive_.controls.empty())
        throw InputError({odometryFile}, "there are no rows of odometry");
    if (drive_.sightings.empty())
        throw InputError({sightingFile}, "there are no sightings of landmarks");
    Recording recording;
    keepSightingsDuringOdometry(sightingFile, recording.notes);
    numberLandmarksByName();

    std::size_t repeats = 0;
    for (std::size_t i = 1; i < drive_.sightings.size(); ++i)
        if (drive_.sightings[i].time == drive_.sightings[i - 1].time &&
            drive_.sightings[i].landmark == drive_.sightings[i - 1].landmark)
            ++repeats;
    if (repeats > 0)
        recording.notes << QString("Kept %1 of a landmark that was sighted at that time already.")
                               .arg(countOf(repeats, "sighting"));
    recording.content = std::move(drive_);
    return recording;
}

} // namespace rhoscope
