#pragma once

#include "rhoscope/figure/map_figure.h"

#include <QKeyEvent>

namespace rhoscope::ui {

struct Pointer {
    Eigen::Vector2d point; ///< in metres
    QPointF pixel;
    Qt::KeyboardModifiers modifiers;

    bool extends() const { return (modifiers & (Qt::ShiftModifier | Qt::ControlModifier)) != 0; }
};

/// What the left button and the keys do in the map, beyond panning and picking a landmark.
class MapTool {
public:
    /// False leaves the gesture to the map: a drag then pans, and a click goes to click().
    virtual bool press(const Pointer& pointer) = 0;
    virtual void move(const Pointer& pointer) = 0;
    virtual void release(const Pointer& pointer) = 0;
    /// False lets the map pick a landmark.
    virtual bool click(const Pointer& pointer) = 0;
    /// False makes it a second press.
    virtual bool doubleClick(const Pointer& pointer) = 0;
    virtual void leave() = 0;
    /// False if it has none.
    virtual bool showMenu(const Pointer& pointer, QPoint onScreen) = 0;

    /// A key that is claimed goes to key(), even if it is a shortcut of the window.
    virtual bool claims(const QKeyEvent& event) const = 0;
    virtual void key(const QKeyEvent& event) = 0;

    virtual figure::MapFigure overlay() const = 0;
    virtual Qt::CursorShape cursor() const = 0;
    /// Whether the fine grid is drawn.
    virtual bool snaps() const = 0;

protected:
    ~MapTool() = default;
};

} // namespace rhoscope::ui
