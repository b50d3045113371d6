#include "odometry_table.h"

#include "noisy_motion.h"
#include "repeats.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"

#include <QFileInfo>

namespace rhoscope {
namespace {

std::vector<Column> speedColumns()
{
    return {
        logTimeColumn(),
        {{"v", "speed", "velocity", "forward velocity", "forward_velocity", "linear velocity", "linear_velocity"},
         Dimension::Speed},
        {{"omega", "om", "w", "turn rate", "turn_rate", "yaw rate", "yaw_rate", "angular velocity", "angular_velocity"},
         Dimension::TurnRate,
         false},
        {{"steer", "steering", "steering angle", "steering_angle", "steer angle", "steer_angle"},
         Dimension::Angle,
         false},
        {{"v_left"}, Dimension::Speed, false}};
}

std::vector<Column> odometryPoseColumns()
{
    const auto asInRos = [](const QString& name, const QString& part) {
        return QStringList{name, part, "pose.pose." + part, "field.pose.pose." + part};
    };
    return {logTimeColumn(),
            {asInRos("x", "position.x"), Dimension::Length},
            {asInRos("y", "position.y"), Dimension::Length},
            {{"theta", "heading", "yaw", "th", "orientation", "phi", "psi"}, Dimension::Angle, false},
            {asInRos("qz", "orientation.z"), Dimension::Plain, false},
            {asInRos("qw", "orientation.w"), Dimension::Plain, false}};
}

std::vector<Column> incrementColumns()
{
    const auto changeOf = [](const QStringList& names) {
        QStringList all;
        for (const QString& name : names)
            all << 'd' + name << "d_" + name << "delta_" + name << "delta " + name << "delta" + name;
        return all;
    };
    return {logTimeColumn(),
            {changeOf({"x", "s"}) + QStringList{"distance", "dist", "forward"}, Dimension::Length},
            {changeOf({"y"}), Dimension::Length, false},
            {changeOf({"theta", "th", "yaw", "heading", "phi"}) + QStringList{"turn"}, Dimension::Angle}};
}

QStringList readSpeeds(const TextFile& file, DriveBuilder& builder)
{
    enum : std::size_t { Time, Speed, TurnRate, Steering, Left };
    Table table(file, speedColumns(), "a table of odometry");
    if (table.has(TurnRate) == table.has(Steering))
        throw InputError(table.place(), "a table of odometry needs a column omega or a column steer, and not both");
    const std::size_t turning = table.has(Steering) ? Steering : TurnRate;
    builder.format.steers = turning == Steering;
    builder.format.statesTimeUnit |= table.statesUnit(Time);
    builder.format.statesTurnUnit = table.statesUnit(turning);
    const DriveBuilder::Where timePlace = [&] { return table.place(Time); };
    const DriveBuilder::Where turningPlace = [&] { return table.place(turning); };
    while (table.next())
        builder.addControl(
            {table.number(Time), table.number(Speed), table.number(turning), table.has(Left) ? table.number(Left) : 0},
            timePlace, turningPlace);
    return tableNotes(table);
}

/// A pose, or an increment.
struct OdometryRow {
    double time;
    Pose2 pose;
    std::size_t line;
};

/// In the order of time, and each once.
std::vector<OdometryRow> orderedRows(Table& table, const std::function<Pose2()>& poseOfRow, QStringList& notes)
{
    std::vector<OdometryRow> rows;
    RowOrder order;
    while (table.next()) {
        rows.push_back({table.number(0), poseOfRow(), table.place().line});
        order.see(rows.back().time, [&] { return table.place(0); });
    }
    order.requireOneDrive();
    order.sort(rows, notes);
    const std::size_t copies =
        eraseRepeats(rows, [](const auto& row) { return std::pair(row.time, Eigen::Vector3d(row.pose.vector())); });
    if (copies > 0)
        notes << QString("Left out %1 of odometry.").arg(countOf(copies, "repeated row"));
    if (rows.size() < 2)
        throw InputError({table.place().file}, "odometry as poses or as increments needs at least two rows");
    notes << tableNotes(table);
    return rows;
}

Pose2 motionBetween(const Pose2& from, const Pose2& to)
{
    return {models::rotation(-from.heading) * (to.position - from.position),
            models::wrapAngle(to.heading - from.heading)};
}

/// The part of the way that the vehicle would go sideways, with its headings multiplied by `scale`.
double sidewaysPart(const std::vector<OdometryRow>& poses, double scale)
{
    double sideways = 0;
    double whole = 0;
    for (std::size_t i = 1; i < poses.size(); ++i) {
        const Eigen::Vector3d twist =
            twistOf(motionBetween({poses[i - 1].pose.position, scale * poses[i - 1].pose.heading},
                                  {poses[i].pose.position, scale * poses[i].pose.heading}));
        sideways += std::abs(twist.y());
        whole += twist.head<2>().norm();
    }
    return whole > 0 ? sideways / whole : 0;
}

/// Joins each pose to the next by an arc, so that a sighting between two rows has its place.
void addPoses(std::vector<OdometryRow> poses, const QString& file, DriveBuilder& builder, QStringList& notes)
{
    if (const std::size_t ties = eraseRepeats(poses, &OdometryRow::time); ties > 0)
        notes << QString("Joined %1 of odometry with no time of its own to the next.").arg(countOf(ties, "row"));
    if (sidewaysPart(poses, 1) > 0.4)
        notes
            << "The odometry moves sideways much of the time; unless the vehicle can, check its frame and its angles.";

    builder.format.statesTurnUnit = true;
    builder.format.hasSpeeds = false;
    for (std::size_t i = 0; i < poses.size(); ++i) {
        Eigen::Vector3d twist = Eigen::Vector3d::Zero();
        if (i + 1 < poses.size())
            twist = twistOf(motionBetween(poses[i].pose, poses[i + 1].pose)) / (poses[i + 1].time - poses[i].time);
        const DriveBuilder::Where place = [&] { return Place{file, poses[i].line}; };
        builder.addControl({poses[i].time, twist.x(), twist.z(), twist.y()}, place, place);
    }
}

QStringList readOdometryPoses(const TextFile& file, DriveBuilder& builder)
{
    enum : std::size_t { Time, X, Y, Heading, HalfSine, HalfCosine };
    Table table(file, odometryPoseColumns(), "a table of odometry as poses");
    const Place header = table.place();
    if (!table.has(Heading) && !(table.has(HalfSine) && table.has(HalfCosine)))
        throw InputError(header, "odometry as poses needs a column theta, or the columns qz and qw");
    builder.format.statesTimeUnit |= table.statesUnit(Time);
    const auto heading = [&] {
        if (table.has(Heading))
            return table.number(Heading);
        const Eigen::Vector2d half(table.number(HalfCosine), table.number(HalfSine));
        if (std::abs(half.norm() - 1) > 0.2)
            throw InputError(table.place(HalfCosine),
                             "qz and qw are not those of a unit quaternion about the vertical");
        return 2 * models::angleOf(half);
    };
    QStringList notes{"Read the odometry as poses, of which only the changes count."};
    std::vector<OdometryRow> poses = orderedRows(
        table,
        [&] {
            return Pose2{{table.number(X), table.number(Y)}, heading()};
        },
        notes);
    const double asRadians = sidewaysPart(poses, 1);
    if (table.has(Heading) && !table.statesUnit(Heading) && asRadians > 0.2 &&
        sidewaysPart(poses, models::toRadians(1)) < asRadians / 2)
        throw InputError(header, "the headings follow the path only as degrees; name the unit in the header, as in "
                                 "theta_deg or theta_rad");
    addPoses(std::move(poses), file.name(), builder, notes);
    return notes;
}

/// An increment usually ends at its time. It begins there if the last is empty and the first is not, or if the
/// sightings begin with the first row and end one interval after the last.
bool incrementsLookAhead(const std::vector<OdometryRow>& rows, std::pair<double, double> sighted)
{
    const double interval = rows.back().time - rows[rows.size() - 2].time;
    if (rows.front().pose.vector().isZero(0) || sighted.first < rows.front().time)
        return false;
    return rows.back().pose.vector().isZero(0) ||
           (sighted.first == rows.front().time &&
            std::abs(sighted.second - rows.back().time - interval) < interval / 100);
}

QStringList readIncrements(const TextFile& file, DriveBuilder& builder)
{
    enum : std::size_t { Time, Forward, Left, Turn };
    Table table(file, incrementColumns(), "a table of odometry as increments");
    builder.format.statesTimeUnit |= table.statesUnit(Time);
    const auto increment = [&] {
        const double turn = table.number(Turn);
        if (!table.statesUnit(Turn) && std::abs(turn) > models::pi + 0.01 &&
            std::abs(std::abs(turn) - 2 * models::pi) > 0.5)
            throw InputError(table.place(Turn), QString("the turn is %1 radians, which looks like degrees; name the "
                                                        "unit in the header, as in dtheta_deg")
                                                    .arg(roundedText(turn, 6)));
        if (table.has(Left))
            return Pose2{{table.number(Forward), table.number(Left)}, turn};
        return driveArc({table.number(Forward), 0, models::wrapAngle(turn)}, Eigen::Matrix3d::Zero(), 1).pose;
    };
    QStringList notes;
    const std::vector<OdometryRow> rows = orderedRows(table, increment, notes);
    const bool ahead = incrementsLookAhead(rows, builder.sightedSpan());
    notes.prepend(QString("Read the odometry as increments in the vehicle's frame, each %1.")
                      .arg(ahead ? "from its time to the next row's" : "ending at its time"));

    // The one time that no row gives is a neighbour's interval away.
    std::vector<double> times;
    if (!ahead)
        times.push_back(2 * rows[0].time - rows[1].time);
    std::ranges::transform(rows, std::back_inserter(times), &OdometryRow::time);
    times.push_back(2 * rows.back().time - rows[rows.size() - 2].time);

    std::vector<OdometryRow> poses{{times[0], {}, rows[0].line}};
    for (std::size_t i = 0; i < rows.size(); ++i)
        poses.push_back({times[i + 1], models::compose(poses.back().pose, rows[i].pose).pose, rows[i].line});
    if (!ahead && rows[0].pose.vector().isZero(0))
        poses.erase(poses.begin());
    addPoses(std::move(poses), file.name(), builder, notes);
    return notes;
}

} // namespace

Column logTimeColumn()
{
    return {{"time", "t", "timestamp", "stamp"}, Dimension::Time};
}

bool hasTableHeader(const TextFile& file, const std::vector<Column>& columns)
{
    try {
        const Table table(file, columns, {});
        return true;
    } catch (const InputError&) {
        return false;
    }
}

bool looksLikeOdometry(const TextFile& file)
{
    return hasTableHeader(file, speedColumns()) || hasTableHeader(file, incrementColumns());
}

QStringList tableNotes(const Table& table)
{
    QStringList notes = table.notes();
    for (const QString& heading : table.otherHeadings())
        notes
            << QString("Left out the column %1 of %2.").arg(quoted(heading), QFileInfo(table.place().file).fileName());
    return notes;
}

QStringList readOdometryTable(const TextFile& file, DriveBuilder& builder)
{
    // Each form is told by a few columns, so that a fault in the others is reported as one of that form.
    const auto has = [&](const std::vector<Column>& columns, std::size_t index) {
        return Table::hasHeading(file, {columns[0], columns[index]});
    };
    const std::vector<Column> speeds = speedColumns();
    if (has(speeds, 1) && (has(speeds, 2) || has(speeds, 3)))
        return readSpeeds(file, builder);
    if (has(incrementColumns(), 1) && has(incrementColumns(), 3))
        return readIncrements(file, builder);
    if (has(odometryPoseColumns(), 1))
        return readOdometryPoses(file, builder);
    return has(incrementColumns(), 1) ? readIncrements(file, builder) : readSpeeds(file, builder);
}

} // namespace rhoscope
