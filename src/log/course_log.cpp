#include "course_log.h"

#include "graph.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/text/records.h"

#include <QDir>
#include <QRegularExpression>

namespace rhoscope {
namespace {

/// The separator after the first ODOMETRY that has three values.
std::optional<char> courseSeparator(const TextFile& file)
{
    static const QRegularExpression line(
        R"(^[ \t]*"?ODOMETRY"?(?:([;,])(?:[^;,\n]+\1){2}[^;,\n]+\1*|(;)(?:[^;\n]+;){2}[^;\n]+;*|(?:[ \t]+[^\s#]+){3}[ \t]*(?:#.*)?)$)",
        QRegularExpression::MultilineOption | QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch found = line.match(fromUtf8(file.text().substr(0, 1 << 16)));
    if (!found.hasMatch())
        return std::nullopt;
    const QString separator = found.captured(1) + found.captured(2);
    return separator.isEmpty() ? Records::whitespace : separator[0].toLatin1();
}

Graph::Id wholeId(Records& records, std::size_t field)
{
    const double id = records.number(field, "the id");
    if (id != std::floor(id) || std::abs(id) > 1e15)
        throw InputError(records.place(field),
                         "the id is " + quoted(fromUtf8(records.text(field))) + ", but must be a whole number");
    return static_cast<Graph::Id>(id);
}

void expectThreeValues(const Records& records, std::size_t first, const char* values)
{
    std::size_t given = 0;
    while (first + given < records.size() && !records.text(first + given).starts_with('#'))
        ++given;
    if (given != 3)
        throw InputError(records.place(),
                         QString("the line has %1, but needs 3: %2").arg(countOf(given, "value"), values));
}

Pose2 turnDriveTurn(Records& records)
{
    const auto turn = [&](std::size_t field) {
        const double angle = records.number(field, "the turn");
        if (std::abs(angle) > 2 * models::pi + 0.1)
            throw InputError(records.place(field), "the turn is " + roundedText(angle, 6) +
                                                       ", which looks like degrees; it must be in radians");
        return angle;
    };
    const double first = turn(1);
    const double distance = records.coordinate(2, "the distance");
    return {distance * models::unitVector(first), models::wrapAngle(first + turn(3))};
}

Graph courseGraph(const TextFile& file)
{
    Graph graph{.file = file.name()};
    Records records(file, courseSeparator(file).value_or(Records::whitespace));
    while (records.next()) {
        const auto pose = static_cast<Graph::Id>(graph.motions.size());
        const QString word = fromUtf8(records.text(0)).toUpper();
        if (word == "ODOMETRY") {
            expectThreeValues(records, 1, "turn, distance, turn");
            records.setRowKind(0);
            graph.motions.push_back({pose, pose + 1, {turnDriveTurn(records)}, records.line()});
        } else if (word == "SENSOR") {
            expectThreeValues(records, 1, "id, range, bearing");
            records.setRowKind(1);
            records.number(2, "the range");
            graph.sightings.push_back(
                {pose, wholeId(records, 1), records.number(3, "the bearing"), std::nullopt, records.line()});
        } else {
            throw InputError(records.place(0), quoted(fromUtf8(records.text(0))) +
                                                   " is neither ODOMETRY nor SENSOR; a comment begins with #");
        }
        if (graph.motions.size() >= limits::steps)
            throw InputError(records.place(), "the log passes the limit of " + countOf(limits::steps, "step"));
    }
    records.checkDecimalMarks();
    graph.notes = records.notes();
    return graph;
}

/// The one that is named like the log, or else all that there are.
QStringList worldFilesBeside(const QFileInfo& log)
{
    const QString twin = log.fileName().replace("sensor_data", "world", Qt::CaseInsensitive);
    const QStringList names =
        log.dir().entryList({"*world*.dat", "*world*.txt", "*world*.csv"}, QDir::Files, QDir::Name);
    QStringList others = names.contains(twin) && twin != log.fileName() ? QStringList{twin} : names;
    others.removeAll(log.fileName());
    return others;
}

Trajectory readWorld(const TextFile& file, QStringList& notes)
{
    Trajectory truth{.file = file.name()};
    Records records = Records::ofNumbers(file);
    while (records.next()) {
        expectThreeValues(records, 0, "id, x, y");
        const QString name = QString::number(wholeId(records, 0));
        const Eigen::Vector2d position{records.coordinate(1, "x"), records.coordinate(2, "y")};
        if (truth.landmarks.try_emplace(name, position).first->second != position)
            throw InputError(records.place(0), "the landmark " + name + " is listed twice");
    }
    records.checkDecimalMarks();
    notes << records.notes() << "Took the true landmarks from " + QFileInfo(file.name()).fileName() + '.';
    return truth;
}

} // namespace

bool looksLikeCourseLog(const TextFile& top)
{
    // A graph whose line was cut short has three values too, but no SENSOR.
    static const QRegularExpression sensor(R"(^[ \t]*"?SENSOR\b)", QRegularExpression::MultilineOption |
                                                                       QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression graphLine(R"(^[ \t]*(LANDMARK|EDGE|VERTEX))", QRegularExpression::MultilineOption);
    const QString text = fromUtf8(top.text());
    return courseSeparator(top) && (sensor.match(text).hasMatch() || !graphLine.match(text).hasMatch());
}

Recording readCourseLog(const QString& path)
{
    Recording recording = toRecording(courseGraph(TextFile::open(path, limits::logFileBytes)));
    recording.kind = "a log in the layout of the Freiburg courses";
    recording.defaults.insert(
        {{"odometry.speed-sigma", "0.02"}, {"odometry.slip-sigma", "0.01"}, {"odometry.turn-sigma", "0.02"}});
    recording.notes
        << "The log states no noise, so unless they are set, odometry.speed-sigma is 0.02 m, "
           "odometry.slip-sigma 0.01 m and odometry.turn-sigma 0.02 rad per step, and sensor.sigma-deg is 3.";

    const QFileInfo log(path);
    const QStringList worlds = worldFilesBeside(log);
    if (worlds.size() == 1)
        recording.truth =
            readWorld(TextFile::open(log.dir().filePath(worlds[0]), limits::logFileBytes), recording.notes);
    else if (worlds.size() > 1)
        recording.notes
            << QString("Left out the true landmarks, since %1 could each hold them.").arg(listOf(worlds, "and"));
    return recording;
}

} // namespace rhoscope
