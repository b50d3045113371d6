#include "canvas.h"

#include "rhoscope/core/error.h"
#include "rhoscope/scene/path.h"
#include "rhoscope/scene/visibility.h"
#include "rhoscope/ui/map/map_painter.h"

namespace rhoscope::ui {

namespace {

constexpr double reachPixels = 8;

std::optional<Hit> hitPoint(const Scene& scene, const Eigen::Vector2d& point, double reach, const Selection& selection)
{
    std::optional<Hit> nearest;
    const auto consider = [&](const Item& item) {
        // Of points in one place the selected one is meant, as after Duplicate.
        const double distance = (positionOf(scene, item) - point).norm();
        if (distance < reach || (distance == reach && selection.contains(item))) {
            reach = distance;
            nearest = Hit{HitPart::Point, {item}, item, positionOf(scene, item)};
        }
    };
    for (std::size_t i = 0; i < scene.beacons.size(); ++i)
        consider({ItemKind::Beacon, i});
    for (std::size_t i = 0; i < scene.waypoints.size(); ++i)
        consider({ItemKind::Waypoint, i});
    for (std::size_t i = 0; i < scene.obstacles.size(); ++i)
        for (std::size_t corner = 0; corner < scene.obstacles[i].corners.size(); ++corner)
            consider({ItemKind::Corner, i, corner});
    return nearest;
}

std::optional<Hit> hitLine(const Scene& scene, const Eigen::Vector2d& point, double reach)
{
    std::optional<Hit> nearest;
    if (const Path path(scene.route(2)); path.length() > 0) {
        const auto [place, next] = path.nearestTo(point);
        if (const double distance = (place - point).norm(); distance < reach) {
            reach = distance;
            const Item before{ItemKind::Waypoint, (next - 1) % scene.waypoints.size() + 1};
            nearest = Hit{HitPart::Curve, wholePath(scene), before, place};
        }
    }
    for (std::size_t i = 0; i < scene.obstacles.size(); ++i) {
        const std::vector<Segment> sides = sidesOf(scene.obstacles[i]);
        for (std::size_t side = 0; side < sides.size(); ++side) {
            if (const double distance = distanceTo(sides[side], point); distance < reach) {
                reach = distance;
                nearest = Hit{HitPart::Side,
                              wholeObstacle(scene, i),
                              {ItemKind::Corner, i, side + 1},
                              nearestOn(sides[side], point)};
            }
        }
    }
    return nearest;
}

} // namespace

bool Canvas::touches(const Eigen::Vector2d& a, const Eigen::Vector2d& b) const
{
    return (a - b).norm() < metres(reachPixels);
}

double Canvas::resolution() const
{
    return snapping ? MapPainter::fineSpacing(map_.viewport()) : std::pow(10, std::floor(std::log10(metres(1))));
}

Hit Canvas::hit(const Eigen::Vector2d& point) const
{
    if (auto found = hitPoint(scene(), point, metres(reachPixels), session_.selection()))
        return *found;
    if (auto found = hitLine(scene(), point, metres(reachPixels - 2)))
        return *found;
    for (std::size_t i = scene().obstacles.size(); i-- > 0;)
        if (scene().obstacles[i].encloses(point))
            return {HitPart::Inside, wholeObstacle(scene(), i), {ItemKind::Corner, i}, point};
    return {};
}

figure::Box Canvas::selectionBox() const
{
    figure::Box box;
    for (const Item& item : session_.selection())
        box.include(positionOf(scene(), item));
    return box.grown(metres(10));
}

std::optional<Eigen::Vector2d> Canvas::turningHandle() const
{
    if (session_.selection().size() < 2)
        return std::nullopt;
    const figure::Box box = selectionBox();
    return Eigen::Vector2d(box.centre().x(), box.high.y() + metres(16));
}

void Canvas::commit(Draft draft, const QString& what, Session::Join join)
{
    try {
        draft.scene.validate();
        session_.change(std::move(draft), what, join);
    } catch (const InputError& error) {
        session_.abandonPreview();
        emit notice("Nothing was changed: " + error.message() + '.');
    }
}

void Canvas::preview(Draft draft)
{
    try {
        draft.scene.validate();
        session_.preview(std::move(draft));
    } catch (const InputError& error) {
        emit notice(asSentence(error.message()));
    }
}

Draft Canvas::withPointAt(const Hit& hit) const
{
    Draft result = draft();
    if (hit.part == HitPart::Curve)
        result.insertWaypoint(hit.item.index, placed(hit.place));
    else
        result.insertCorner(hit.item.index, hit.item.corner, placed(hit.place));
    return result;
}

QString nounFor(const Scene& scene, const Selection& selection)
{
    if (selection.empty())
        return "Selection";
    const Item& first = *selection.begin();
    if (first.kind == ItemKind::Corner && selection == wholeObstacle(scene, first.index))
        return scene.obstacles[first.index].closed ? "Building" : "Wall";
    if (selection.size() > 1 && selection == wholePath(scene))
        return "Path";
    if (first.kind != selection.rbegin()->kind)
        return "Selection";
    return QStringList{"Beacon", "Waypoint", "Corner"}[static_cast<int>(first.kind)] +
           (selection.size() > 1 ? "s" : "");
}

} // namespace rhoscope::ui

#include "moc_canvas.cpp"
