#pragma once

#include "rhoscope/ui/map/map_view.h"

#include <QObject>

namespace rhoscope::ui {

enum class HitPart { Nothing, Point, Side, Curve, Inside };

/// What lies under the pointer.
struct Hit {
    HitPart part = HitPart::Nothing;
    Selection items;
    /// The point itself or, on a side or on the curve, the one before which a new point would go.
    Item item;
    Eigen::Vector2d place = Eigen::Vector2d::Zero();

    bool isOnLine() const { return part == HitPart::Side || part == HitPart::Curve; }
};

/// The session's scene as it lies in the map: what every tool and command works on.
class Canvas : public QObject {
    Q_OBJECT

public:
    Canvas(Session& session, MapView& map) : session_(session), map_(map) {}

    Session& session() const { return session_; }
    MapView& map() const { return map_; }
    const Scene& scene() const { return *session_.scene(); }
    Draft draft() const { return {scene(), session_.selection()}; }

    /// The length of so many pixels.
    double metres(double pixels) const { return pixels / map_.viewport().scale; }
    /// Whether a click at one would hit the other.
    bool touches(const Eigen::Vector2d& a, const Eigen::Vector2d& b) const;
    /// Of the points that the user places: the fine grid while snapping, and otherwise just under a pixel.
    double resolution() const;
    Eigen::Vector2d placed(const Eigen::Vector2d& point) const { return roundTo(point, resolution()); }

    Hit hit(const Eigen::Vector2d& point) const;
    /// Where the selection is grabbed to turn it. Empty for fewer than two points.
    std::optional<Eigen::Vector2d> turningHandle() const;
    figure::Box selectionBox() const;

    /// One step of the history. A scene that is not valid is refused with a notice, and any preview ends.
    void commit(Draft draft, const QString& what, Session::Join join = Session::Join::Never);
    /// Passes over a scene that is not valid.
    void preview(Draft draft);
    /// The draft with a new point where a side or the curve was hit.
    Draft withPointAt(const Hit& hit) const;

    bool snapping = false;
    std::size_t scatterCount = 20;

signals:
    /// For the status bar.
    void notice(const QString& text);

private:
    Session& session_;
    MapView& map_;
};

/// "Beacon", "Path" or "Selection", for the name of a step of the history.
QString nounFor(const Scene& scene, const Selection& selection);

} // namespace rhoscope::ui
