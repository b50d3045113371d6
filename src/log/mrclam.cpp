#include "mrclam.h"

#include "drive_builder.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/records.h"
#include "truth_rows.h"

#include <QDir>
#include <QRegularExpression>

namespace rhoscope {

namespace {

constexpr double lastRobot = 5; ///< the subjects after it are landmarks

QRegularExpressionMatch matchRobotFile(const QString& path)
{
    static const QRegularExpression name(R"(\A(robot\d+)_(measurement|odometry|groundtruth)\.dat\z)",
                                         QRegularExpression::CaseInsensitiveOption);
    return name.match(QFileInfo(path).fileName());
}

std::optional<TextFile> sibling(const QString& path, const QString& name)
{
    const QFileInfoList found = QFileInfo(path).dir().entryInfoList({name}, QDir::Files);
    return found.isEmpty() ? std::nullopt
                           : std::optional(TextFile::open(found.first().filePath(), limits::logFileBytes));
}

TextFile neededSibling(const QString& path, const QString& name)
{
    if (std::optional<TextFile> file = sibling(path, name))
        return std::move(*file);
    throw InputError({path}, "there is no " + name + " beside it, which a MRCLAM log needs");
}

/// Calls `take` on each row, which has been checked to hold those columns.
void forEachRow(const TextFile& file, const QStringList& columns, const std::function<void(Records&)>& take)
{
    Records records = Records::ofNumbers(file);
    while (records.next()) {
        if (std::ssize(columns) != static_cast<std::ptrdiff_t>(records.size()))
            throw InputError(records.place(), QString("the line has %1, but needs %2: %3")
                                                  .arg(countOf(records.size(), "value"),
                                                       QString::number(columns.size()), columns.join(", ")));
        take(records);
    }
    records.checkDecimalMarks();
}

std::map<double, double> subjectsByBarcode(const TextFile& file)
{
    std::map<double, double> subjects;
    forEachRow(file, {"subject", "barcode"}, [&](Records& row) {
        const double subject = row.number(0, "the subject");
        if (!subjects.emplace(row.number(1, "the barcode"), subject).second)
            throw InputError(row.place(1), "the barcode " + fromUtf8(row.text(1)) + " is listed twice");
    });
    return subjects;
}

QStringList addMrclamSightings(const TextFile& file, const std::map<double, double>& subjects, DriveBuilder& builder)
{
    std::map<double, std::string> names;
    for (const auto& [barcode, subject] : subjects)
        if (subject > lastRobot)
            names[barcode] = exactText(subject).toStdString();
    std::size_t robots = 0;
    std::size_t unknown = 0;
    forEachRow(file, {"time", "barcode", "range", "bearing"}, [&](Records& row) {
        const double time = row.number(0, "the time");
        const double barcode = row.number(1, "the barcode");
        const double bearing = row.number(3, "the bearing");
        if (const auto name = names.find(barcode); name != names.end())
            builder.addSighting(
                time, name->second, bearing, [&] { return row.place(0); }, [&] { return row.place(3); });
        else
            ++(subjects.contains(barcode) ? robots : unknown);
    });
    QStringList notes;
    if (robots > 0)
        notes << QString("Left out %1 of other robots.").arg(countOf(robots, "sighting"));
    if (unknown > 0)
        notes << QString("Left out %1 with a barcode that is not listed.").arg(countOf(unknown, "sighting"));
    return notes;
}

} // namespace

QStringList mrclamRobots(const QString& folder)
{
    QStringList paths;
    for (const QFileInfo& file : QDir(folder).entryInfoList({"Robot*_Measurement.dat"}, QDir::Files, QDir::Name))
        paths << file.filePath();
    return paths;
}

bool isMrclamFile(const QString& path, const TextFile& top)
{
    return matchRobotFile(path).hasMatch() ||
           top.text().substr(0, 200).find("UTIAS Multi-Robot") != std::string_view::npos;
}

Trajectory readMrclamTruth(const TextFile& file)
{
    TruthRows rows(file.name());
    forEachRow(file, {"time", "x", "y", "heading"}, [&](Records& row) {
        rows.add({row.number(0, "the time"),
                  {{row.coordinate(1, "x"), row.coordinate(2, "y")}, row.number(3, "the heading")}},
                 row.line());
    });
    return rows.finish(true);
}

Recording readMrclam(const QString& path)
{
    const QString robot = matchRobotFile(path).captured(1);
    if (robot.isEmpty())
        throw InputError(
            {path}, "this is a file of MRCLAM, but its name does not tell the robot; open a RobotN_Measurement.dat");
    const TextFile measurements = neededSibling(path, robot + "_Measurement.dat");
    const TextFile odometry = neededSibling(path, robot + "_Odometry.dat");

    DriveBuilder builder(false);
    forEachRow(odometry, {"time", "speed", "turn rate"}, [&](Records& row) {
        builder.addControl(
            {row.number(0, "the time"), row.number(1, "the speed"), row.number(2, "the turn rate")},
            [&] { return row.place(0); }, [&] { return row.place(2); });
    });
    const QStringList notes =
        addMrclamSightings(measurements, subjectsByBarcode(neededSibling(path, "Barcodes.dat")), builder);
    Recording recording = builder.finish(odometry.name(), measurements.name());
    recording.kind = "MRCLAM, " + robot;
    recording.notes = notes + recording.notes;

    if (const std::optional<TextFile> file = sibling(path, robot + "_Groundtruth.dat"))
        recording.truth = readMrclamTruth(*file);
    if (const std::optional<TextFile> file = sibling(path, "Landmark_Groundtruth.dat")) {
        Trajectory& truth = recording.truth ? *recording.truth : recording.truth.emplace(Trajectory{file->name()});
        forEachRow(*file, {"subject", "x", "y", "sigma of x", "sigma of y"}, [&](Records& row) {
            const Eigen::Vector2d position{row.coordinate(1, "x"), row.coordinate(2, "y")};
            if (!truth.landmarks.emplace(exactText(row.number(0, "the subject")), position).second)
                throw InputError(row.place(0), "the subject " + fromUtf8(row.text(0)) + " is listed twice");
        });
    }
    return recording;
}

} // namespace rhoscope
