#include "editor.h"

#include "rhoscope/figure/axis.h"
#include "rhoscope/ui/map/map_painter.h"

namespace rhoscope::ui {

namespace {

/// Zero for any other key.
Eigen::Vector2d arrowDirection(int key)
{
    const auto is = [key](Qt::Key arrow) { return key == arrow ? 1.0 : 0.0; };
    return {is(Qt::Key_Right) - is(Qt::Key_Left), is(Qt::Key_Up) - is(Qt::Key_Down)};
}

} // namespace

Editor::Editor(Session& session, MapView& map) : canvas_(session, map), checker_(session), tools_(makeTools(canvas_))
{
    map.setTool(this);
    connect(&checker_, &SceneChecker::changed, &map, qOverload<>(&QWidget::update));
    // A gesture holds a draft of the scene as it was, which any other change outdates.
    connect(&session.history(), &QUndoStack::indexChanged, this, [this] { gesture_.reset(); });
    connect(&session, &Session::opened, this, [this] {
        gesture_.reset();
        setTool(isActive() && canvas_.scene() == Scene() ? ToolKind::Path : ToolKind::Hand);
    });
}

void Editor::setTool(ToolKind kind)
{
    abandon();
    kind_ = kind;
    canvas_.map().setCursor(cursor());
    emit toolChanged();
}

QString Editor::hint() const
{
    return isActive() ? tool().spec().help : "Drag to pan, turn the wheel to zoom, and click a landmark to inspect it.";
}

bool Editor::abandon()
{
    const bool busy = gesture_ || tool().isDrawing();
    gesture_.reset();
    tool().abandon();
    canvas_.session().abandonPreview();
    canvas_.map().update();
    return busy;
}

void Editor::nudge(const Eigen::Vector2d& direction)
{
    Draft draft = canvas_.draft();
    draft.move(direction * (canvas_.snapping ? canvas_.resolution() : figure::roundStep(canvas_.metres(1))));
    const QString what = "Nudge " + nounFor(draft.scene, draft.selection);
    canvas_.commit(std::move(draft), what, Session::Join::WithSame);
}

bool Editor::press(const Pointer& pointer)
{
    canvas_.session().abandonPreview();
    gesture_ = isActive() ? tool().press(pointer) : nullptr;
    return gesture_ != nullptr;
}

void Editor::move(const Pointer& pointer)
{
    hover_ = pointer.point;
    if (gesture_)
        gesture_->follow(pointer);
    if (gesture_ || kind_ == ToolKind::Path || tool().isDrawing())
        canvas_.map().update();
}

void Editor::release(const Pointer& pointer)
{
    if (const std::unique_ptr<Gesture> gesture = std::move(gesture_)) {
        gesture->follow(pointer);
        gesture->finish();
        canvas_.map().update();
    }
}

bool Editor::click(const Pointer& pointer)
{
    const Hit hit = isActive() ? canvas_.hit(pointer.point) : Hit();
    if (hit.part == HitPart::Nothing)
        return false;
    selectHit(canvas_, hit, pointer);
    return true;
}

bool Editor::doubleClick(const Pointer& pointer)
{
    return isActive() && tool().doubleClick(pointer);
}

void Editor::leave()
{
    hover_.reset();
    canvas_.map().update();
}

bool Editor::showMenu(const Pointer& pointer, QPoint onScreen)
{
    if (!isActive())
        return false;
    if (tool().isDrawing()) {
        tool().finish();
    } else if (!abandon()) {
        const Hit hit = canvas_.hit(pointer.point);
        if (!std::ranges::includes(canvas_.session().selection(), hit.items))
            canvas_.session().setSelection(hit.items);
        emit menuRequested(hit, pointer, onScreen);
    }
    return true;
}

bool Editor::claims(const QKeyEvent& event) const
{
    if (!isActive())
        return false;
    const int key = event.key();
    if (!arrowDirection(key).isZero())
        return !gesture_ && !canvas_.session().selection().empty() &&
               (kind_ == ToolKind::Select || event.modifiers().testFlag(Qt::AltModifier));
    const bool takesBack = key == Qt::Key_Backspace || key == Qt::Key_Delete || event.matches(QKeySequence::Undo);
    return key == Qt::Key_Escape ||
           (tool().isDrawing() && (key == Qt::Key_Return || key == Qt::Key_Enter || takesBack));
}

void Editor::key(const QKeyEvent& event)
{
    if (const Eigen::Vector2d direction = arrowDirection(event.key()); !direction.isZero()) {
        nudge(direction * (event.modifiers().testFlag(Qt::ShiftModifier) ? 10 : 1));
    } else if (event.key() == Qt::Key_Return || event.key() == Qt::Key_Enter) {
        tool().finish();
    } else if (event.key() != Qt::Key_Escape) {
        tool().takeBack();
    } else if (!abandon()) {
        if (kind_ == ToolKind::Hand)
            canvas_.session().setSelection({});
        setTool(ToolKind::Hand);
    }
    canvas_.map().update();
}

figure::MapFigure Editor::overlay() const
{
    figure::MapFigure overlay;
    if (!isActive())
        return overlay;
    for (const Oddity& oddity : checker_.report().oddities)
        if (oddity.place && oddity.kind != OddityKind::NeverSeen)
            overlay.markers.push_back({{*oddity.place}, figure::Glyph::Warning, figure::Ink::Danger});
    drawHandles(overlay);
    if (gesture_)
        gesture_->draw(overlay);
    tool().draw(overlay, gesture_ ? std::nullopt : hover_);
    return overlay;
}

void Editor::drawHandles(figure::MapFigure& overlay) const
{
    using figure::Glyph;
    using figure::Ink;
    const Scene& scene = canvas_.scene();
    const Selection& selection = canvas_.session().selection();

    // The hand is for looking, so it shows a path's handles only while there is no run to look at.
    if (kind_ != ToolKind::Hand || !canvas_.session().run())
        for (const Waypoint& waypoint : scene.waypoints)
            overlay.markers.push_back({{waypoint.position}, Glyph::Handle, Ink::Muted});
    if (kind_ == ToolKind::Select)
        for (const Obstacle& obstacle : scene.obstacles)
            for (const Eigen::Vector2d& corner : obstacle.corners)
                overlay.markers.push_back({{corner}, Glyph::Handle, Ink::Wall});
    for (const Item& item : selection)
        overlay.markers.push_back(
            {{positionOf(scene, item)}, item.kind == ItemKind::Beacon ? Glyph::Ring : Glyph::Square, Ink::Selection});

    const std::optional<Eigen::Vector2d> handle = canvas_.turningHandle();
    if (handle && !gesture_ && (kind_ == ToolKind::Hand || kind_ == ToolKind::Select)) {
        const figure::Box box = canvas_.selectionBox();
        overlay.shapes.push_back({rectangleThrough(box.low, box.high), true, sketchStroke});
        overlay.shapes.push_back({{{handle->x(), box.high.y()}, *handle}, false, figure::Stroke{Ink::Selection, 1}});
        overlay.markers.push_back({{*handle}, Glyph::Dot, Ink::Selection});
    }
}

Qt::CursorShape Editor::cursor() const
{
    return isActive() && hover_ ? tool().cursor(*hover_) : Qt::ArrowCursor;
}

} // namespace rhoscope::ui

#include "moc_editor.cpp"
