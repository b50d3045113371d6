#include "truth_files.h"

#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/text/table.h"
#include "truth_rows.h"

#include <Eigen/LU>
#include <QFileInfo>
#include <QRegularExpression>

namespace rhoscope {

namespace {

bool isNotANumber(std::string_view text)
{
    const QString word = fromUtf8(text).trimmed().toLower();
    return word == "nan" || word == "-nan" || word == "na";
}

/// `q` is x, y, z, w.
void addSpatial(TruthRows& rows, double time, const Eigen::Vector3d& position, const Eigen::Vector4d& q,
                const Place& place)
{
    if (q.isZero(0)) {
        rows.addUnturned({time, {position.head<2>(), 0}, models::Pose3{position}}, place.line);
        return;
    }
    if (!(std::abs(q.norm() - 1) < 0.1))
        throw InputError(place, "the quaternion has the length " + roundedText(q.norm()) +
                                    ", and not 1; the columns are t x y z qx qy qz qw, unless a header names them");
    const models::Pose3 body{position, models::rotationOfQuaternion(q)};
    rows.add({time, flattened(body), body}, place.line);
}

bool turns(const Trajectory& truth)
{
    const Eigen::Matrix3d first = truth.samples.front().body.value().rotation;
    return std::ranges::any_of(truth.samples, [&](const TimedPose& sample) { return sample.body->rotation != first; });
}

/// Of the 3 by 4 matrix that begins at that field. Empty unless it holds a rotation.
std::optional<models::Pose3> matrixAt(Records& records, std::size_t first)
{
    Eigen::Matrix<double, 3, 4, Eigen::RowMajor> T;
    for (std::size_t i = 0; i < 12; ++i)
        T.data()[i] =
            i % 4 == 3 ? records.coordinate(first + i, "the position") : records.number(first + i, "the matrix");
    const Eigen::Matrix3d R = T.leftCols<3>();
    if (!(R.transpose() * R).isIdentity(1e-2) || R.determinant() < 0)
        return std::nullopt;
    return models::Pose3{T.col(3), models::rotationOfQuaternion(models::quaternionOf(R))};
}

/// The field at which this row's matrix begins, after a time or not. Empty if it has none.
std::optional<std::size_t> matrixField(Records records)
{
    if (records.size() != 12 && records.size() != 13 && records.size() != 16 && records.size() != 17)
        return std::nullopt;
    try {
        const std::size_t first = records.size() % 2;
        return matrixAt(records, first) ? std::optional(first) : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// KITTI's poses are the camera's, in the frame of the first, and are turned so that z is up.
Trajectory readMatrices(Records records, const QString& file, std::size_t first)
{
    const models::Pose3 upright{Eigen::Vector3d::Zero(), models::forwardCamera()};
    const std::size_t width = records.size();
    TruthRows rows(file);
    double frame = 0;
    do {
        if (records.size() != width)
            throw InputError(records.place(), QString("the line has %1, but the first pose has %2")
                                                  .arg(countOf(records.size(), "value"), QString::number(width)));
        const double time = first > 0 ? records.number(0, "the time") : frame++;
        if (const std::optional<models::Pose3> camera = matrixAt(records, first))
            rows.add({time, flattened(upright * *camera * upright.inverse()), upright * *camera}, records.line());
        else if (records.number(first, "the matrix") == 0 && records.number(first + 5, "the matrix") == 0)
            rows.addMissing();
        else
            throw InputError(records.place(first), "this 3 by 4 matrix does not hold a rotation");
    } while (records.next());
    records.checkDecimalMarks();
    Trajectory truth = rows.finish();
    truth.notes << records.notes();
    truth.isOfSensor = true;
    truth.isByFrame = first == 0;
    truth.notes << QString("Read %1 as KITTI's poses of the camera%2.")
                       .arg(QFileInfo(file).fileName(), first == 0 ? ", one for each step" : "");
    return truth;
}

/// By what stands above the first row of numbers or, with nothing there, by EuRoC's 17 columns with commas.
bool hasScalarFirst(const TextFile& file, const Records& first)
{
    const QStringList lines = fromUtf8(file.text().substr(0, 8192)).split('\n');
    const QString top = lines.mid(0, static_cast<qsizetype>(first.line()) - 1).join(' ');
    const auto at = [&](const QString& part) {
        return top.indexOf(QRegularExpression("(\\bq_?(RS_)?|orientation[._]|rotation[._])" + part + "\\b",
                                              QRegularExpression::CaseInsensitiveOption));
    };
    if (at("w") >= 0 && at("x") >= 0)
        return at("w") < at("x");
    return first.size() == 17 && lines.value(static_cast<qsizetype>(first.line()) - 1).count(',') == 16;
}

enum TruthColumn : std::size_t { Stamp, East, North, Up, Yaw, Valid, Qx, Qy, Qz, Qw };

std::vector<Column> truthColumns(bool geodetic)
{
    const auto position = [](const QString& axis, bool required) {
        return Column{{axis, 't' + axis, 'p' + axis, "p_" + axis, "pos_" + axis, "position." + axis,
                       "field.pose.position." + axis, "field.pose.pose.position." + axis},
                      Dimension::Length,
                      required};
    };
    std::vector<Column> columns{{{"time", "t", "timestamp", "stamp"}, Dimension::Time},
                                position("x", true),
                                position("y", true),
                                position("z", false),
                                {{"theta", "heading", "yaw", "th", "orientation"}, Dimension::Angle, false},
                                {{"valid"}, Dimension::Text, false}};
    for (const QString part : {"x", "y", "z", "w"})
        columns.push_back({{'q' + part, "q_" + part, "orientation." + part, "field.pose.orientation." + part,
                            "field.pose.pose.orientation." + part},
                           Dimension::Plain,
                           false});
    if (geodetic) {
        columns[East] = {{"longitude", "lon", "lng", "longitude (deg)", "lon (deg)"}, Dimension::Angle};
        columns[North] = {{"latitude", "lat", "latitude (deg)", "lat (deg)"}, Dimension::Angle};
        columns[Up].names = QStringList{"altitude", "alt", "height"};
        columns[Yaw].names = QStringList{"theta"}; // a compass's heading is from the north, and clockwise
    }
    return columns;
}

std::optional<Table> tableOf(const TextFile& file, bool geodetic)
{
    try {
        return Table(file, truthColumns(geodetic), "a table of true poses");
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// East and north of the first fix, on the WGS 84 ellipsoid. It is good for some kilometres.
class LocalMap {
public:
    Eigen::Vector2d place(Table& table)
    {
        const auto radians = [&](TruthColumn column) {
            return models::toRadians(table.number(column) / table.scale(column));
        };
        const Eigen::Vector2d fix(radians(East), radians(North));
        if (std::abs(fix.y()) > models::pi / 2)
            throw InputError(table.place(North), "a latitude is in degrees, from -90 to 90");
        origin_ = origin_.value_or(fix);
        constexpr double equator = 6378137;
        constexpr double squaredEccentricity = 6.69437999e-3;
        const double w = 1 - squaredEccentricity * std::pow(std::sin(origin_->y()), 2);
        return equator / std::sqrt(w) *
               Eigen::Vector2d(std::cos(origin_->y()) * models::wrapAngle(fix.x() - origin_->x()),
                               (1 - squaredEccentricity) / w * (fix.y() - origin_->y()));
    }

private:
    std::optional<Eigen::Vector2d> origin_;
};

bool hasQuaternion(const Table& table)
{
    return table.has(Qx) && table.has(Qy) && table.has(Qz) && table.has(Qw);
}

Trajectory readTable(Table table, const QString& file, bool geodetic)
{
    TruthRows rows(file);
    LocalMap map;
    std::optional<double> lastHeading;
    while (table.next()) {
        const auto isBlank = [&](TruthColumn column) {
            return table.text(column).isEmpty() || isNotANumber(table.rawText(column));
        };
        if ((table.has(Valid) && !table.flag(Valid)) || (isBlank(East) && isBlank(North)) ||
            (geodetic && table.number(East) == 0 && table.number(North) == 0)) {
            rows.addMissing();
            continue;
        }
        const double time = table.number(Stamp);
        Eigen::Vector3d position(0, 0, table.has(Up) ? table.number(Up) : 0);
        position.head<2>() = geodetic ? map.place(table) : Eigen::Vector2d(table.number(East), table.number(North));
        if (hasQuaternion(table)) {
            addSpatial(rows, time, position, {table.number(Qx), table.number(Qy), table.number(Qz), table.number(Qw)},
                       table.place(Qx));
            continue;
        }
        const Pose2 pose{position.head<2>(), table.has(Yaw) ? table.number(Yaw) : 0};
        // A heading may be counted past a whole turn, but it does not leap by more than one.
        if (!position.isZero(0) &&
            std::abs(pose.heading - std::exchange(lastHeading, pose.heading).value_or(pose.heading)) > 4 * models::pi)
            throw InputError(table.place(Yaw), "the heading leaps by more than two turns, which looks like "
                                               "degrees; name the unit in the header, as in theta_deg");
        rows.add(
            {time, pose, table.has(Up) ? std::optional(models::Pose3{position, lifted(pose).rotation}) : std::nullopt},
            table.place().line);
    }
    Trajectory truth = rows.finish(table.scale(Stamp) != 1);
    truth.hasHeadings = hasQuaternion(table) ? turns(truth) : table.has(Yaw);
    const QString name = QFileInfo(file).fileName();
    truth.notes << table.notes();
    if (geodetic)
        truth.notes << QString("Took the fixes of %1 as metres east and north of the first.").arg(name);
    if (const QStringList& others = table.otherHeadings(); !others.isEmpty())
        truth.notes << (others.size() == 1 ? QString("Left out the column %1 of %2.").arg(quoted(others.first()), name)
                                           : QString("Left out %1 columns of %2, from %3 on.")
                                                 .arg(QString::number(others.size()), name, quoted(others.first())));
    return truth;
}

} // namespace

Trajectory readPoseRows(const TextFile& file)
{
    Records records = Records::ofNumbers(file);
    if (!records.next())
        throw InputError({file.name()}, "there are no poses; a TUM file has lines of t x y z qx qy qz qw");
    if (const std::optional<std::size_t> first = matrixField(records))
        return readMatrices(records, file.name(), *first);

    const std::size_t x = hasScalarFirst(file, records) ? 5 : 4;
    const std::size_t width = records.size();
    std::size_t rescaled = 0;
    TruthRows rows(file.name());
    do {
        if (records.size() < 8 || records.size() != width)
            throw InputError(records.place(), QString("the line has %1, but ").arg(countOf(records.size(), "value")) +
                                                  (width < 8 ? QString("a TUM file has 8: t x y z qx qy qz qw")
                                                             : QString("the first pose has %1").arg(width)));
        if (isNotANumber(records.text(1))) {
            rows.addMissing();
            continue;
        }
        Eigen::Vector4d q{records.number(x, "qx"), records.number(x + 1, "qy"), records.number(x + 2, "qz"),
                          records.number(x == 5 ? 4 : 7, "qw")};
        // With further columns, the length is all that shows these four to be a quaternion.
        if (width == 8 && !q.isZero(0) && std::abs(q.norm() - 1) > 0.1) {
            q.stableNormalize();
            ++rescaled;
        }
        addSpatial(rows, records.number(0, "the time"),
                   {records.coordinate(1, "x"), records.coordinate(2, "y"), records.coordinate(3, "z")}, q,
                   records.place(4));
    } while (records.next());
    records.checkDecimalMarks();
    Trajectory truth = rows.finish();
    truth.hasHeadings = turns(truth);
    truth.notes << records.notes();
    if (rescaled > 0)
        truth.notes << QString("In %1 of %2 the quaternion is not of length one; are the columns t x y z qx qy qz qw?")
                           .arg(countOf(rescaled, "row"), QFileInfo(file.name()).fileName());
    if (width > 8 && x == 4)
        truth.notes << QString("Read %1 as t x y z qx qy qz qw, and left out %2.")
                           .arg(QFileInfo(file.name()).fileName(), countOf(width - 8, "further column"));
    return truth;
}

Trajectory readTruthTable(const TextFile& file)
{
    if (std::optional<Table> fixes = tableOf(file, false) ? std::nullopt : tableOf(file, true))
        return readTable(std::move(*fixes), file.name(), true);
    return readTable({file, truthColumns(false), "a table of true poses"}, file.name(), false);
}

Trajectory readPoses(const TextFile& file)
{
    Records first = Records::ofNumbers(file);
    const bool hasRows = first.next();
    if (std::optional<Table> table = tableOf(file, false)) {
        // A comment above rows of numbers may name only some of their columns, or name them in words of its own.
        const std::size_t named = static_cast<std::size_t>(table->otherHeadings().size()) + 8;
        if (first.size() < 8 || (hasQuaternion(*table) ? first.size() <= named : table->has(Yaw)))
            return readTable(std::move(*table), file.name(), false);
        try {
            return readPoseRows(file);
        } catch (const InputError&) {
            if (hasQuaternion(*table))
                throw;
            return readTable(std::move(*table), file.name(), false);
        }
    }
    const bool isRows = !hasRows || first.size() >= 8 || file.name().endsWith(".tum", Qt::CaseInsensitive);
    return isRows && !tableOf(file, true) ? readPoseRows(file) : readTruthTable(file);
}

} // namespace rhoscope
