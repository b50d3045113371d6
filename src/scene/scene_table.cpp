#include "rhoscope/scene/scene_table.h"

#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/text/csv.h"
#include "rhoscope/text/table.h"

#include <QRegularExpression>

#include <map>

namespace rhoscope {
namespace {

enum SceneColumn { KindColumn, NameColumn, XColumn, YColumn, ZColumn };

class SceneBuilder {
public:
    explicit SceneBuilder(Table& table) : table_(table) {}

    void addRow()
    {
        const QString kind = table_.text(KindColumn).trimmed().toLower();
        const QStringList kinds{"beacon", "landmark", "waypoint", "building", "wall"};
        if (!kinds.contains(kind))
            throw InputError(
                table_.place(KindColumn),
                QString("the kind is %1, but must be %2").arg(quoted(table_.text(KindColumn)), listOf(kinds)));
        if (++rows_ > limits::sceneObjects)
            throw InputError(table_.place(), "a scene can have at most " + countOf(limits::sceneObjects, "object"));

        const QString name = table_.text(NameColumn);
        const Eigen::Vector2d position{table_.number(XColumn), table_.number(YColumn)};
        const double height = table_.text(ZColumn).isEmpty() ? 0 : table_.number(ZColumn);
        if (kind == "waypoint")
            scene_.waypoints.emplace_back(position, height);
        else if (kind == "building" || kind == "wall")
            addCorner(name, kind == "building", position);
        else
            addBeacon(name, position, height);
    }

    Scene finish(QStringList& notes)
    {
        for (const auto& [key, outline] : outlines_) {
            const Obstacle& obstacle = scene_.obstacles[outline.index];
            const std::size_t needed = obstacle.fewestCorners();
            if (obstacle.name.isEmpty())
                notes << QString("Took %1 without a name for one %2.")
                             .arg(countOf(obstacle.corners.size(), "corner"), obstacle.closed ? "building" : "wall");
            if (obstacle.corners.size() < needed)
                throw InputError(outline.place,
                                 QString("the %1 %2 has %3, but needs at least %4 rows that share its name")
                                     .arg(obstacle.closed ? "building" : "wall", quoted(obstacle.name),
                                          countOf(obstacle.corners.size(), "corner"), QString::number(needed)));
        }
        scene_.nameObjects();
        scene_.foldLaps();
        return std::move(scene_);
    }

private:
    struct Outline {
        std::size_t index;
        Place place;
    };

    void addBeacon(const QString& name, const Eigen::Vector2d& position, double height)
    {
        const auto [earlier, isNew] = beaconLines_.emplace(name, table_.place().line);
        if (!isNew && !name.isEmpty())
            throw InputError(table_.place(NameColumn),
                             QString("the beacon on line %1 is called %2 too; each needs a name of its own, or none")
                                 .arg(QString::number(earlier->second), quoted(name)));
        scene_.beacons.push_back({name, position, {}, height});
    }

    void addCorner(const QString& name, bool closed, const Eigen::Vector2d& position)
    {
        const auto [outline, isNew] =
            outlines_.emplace(std::pair(name, closed), Outline{scene_.obstacles.size(), table_.place()});
        if (isNew)
            scene_.obstacles.push_back({name, closed});
        scene_.obstacles[outline->second.index].corners.push_back(position);
    }

    Table& table_;
    Scene scene_;
    std::size_t rows_ = 0;
    std::map<QString, std::size_t> beaconLines_;
    std::map<std::pair<QString, bool>, Outline> outlines_;
};

} // namespace

bool looksLikeSceneTable(const TextFile& top)
{
    static const QRegularExpression field(
        R"re((^|[,;\t "])(kind|type|beacon|landmark|waypoint|building|wall)"?([,;\t]| +\S+ +\S+|$))re",
        QRegularExpression::CaseInsensitiveOption | QRegularExpression::MultilineOption);
    return field.match(fromUtf8(top.text())).hasMatch();
}

Scene readSceneTable(const TextFile& file, QStringList& notes)
{
    Table table(file,
                {{.names = {"kind", "type"}},
                 {.names = {"name"}, .required = false},
                 {.names = {"x"}, .quantity = Dimension::Length},
                 {.names = {"y"}, .quantity = Dimension::Length},
                 {.names = {"z", "height"}, .quantity = Dimension::Length, .required = false}},
                "a scene table");
    SceneBuilder builder(table);
    while (table.next())
        builder.addRow();
    for (const QString& heading : table.otherHeadings())
        notes << "Left out the column " + quoted(heading) + '.';
    notes << table.notes();
    return builder.finish(notes);
}

QByteArray toSceneTable(const Scene& scene)
{
    const bool raised = scene.hasHeights();
    QString table = raised ? "kind,name,x,y,z\n" : "kind,name,x,y\n";
    const auto row = [&](const char* kind, const QString& name, const Eigen::Vector2d& point, double height = 0) {
        table += QStringList{kind, csvCell(name), exactText(point.x()), exactText(point.y()), exactText(height)}
                     .first(raised ? 5 : 4)
                     .join(',') +
                 '\n';
    };
    for (const Waypoint& waypoint : scene.route())
        row("waypoint", {}, waypoint.position, waypoint.height);
    for (const Beacon& beacon : scene.beacons)
        row("beacon", beacon.name, beacon.position, beacon.height);
    for (const Obstacle& obstacle : scene.obstacles)
        for (const Eigen::Vector2d& corner : obstacle.corners)
            row(obstacle.closed ? "building" : "wall", obstacle.name, corner);
    return table.toUtf8();
}

QString lostInTable(const Scene& scene, const Assignments& settings)
{
    QStringList lost;
    for (const auto& [key, value] : settings)
        if (key != "sensor.kind" || (value == "camera") != scene.hasHeights())
            lost << key + '=' + value;
    if (std::ranges::any_of(scene.beacons, [](const Beacon& beacon) { return beacon.noiseName() != beacon.name; }))
        lost << "the noise that renamed beacons had";
    return lost.isEmpty() ? QString()
                          : "A table holds the objects alone, so it leaves out " + listOf(lost, "and") + '.';
}

} // namespace rhoscope
