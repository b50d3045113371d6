#include "gestures.h"

#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"

namespace rhoscope::ui {

void Gesture::follow(const Pointer& pointer)
{
    dragged_ = dragged_ || (pointer.pixel - start_.pixel).manhattanLength() >= 4;
    if (dragged_)
        drag(pointer);
}

MoveGesture::MoveGesture(Canvas& canvas, const Pointer& start, Draft draft, Item grabbed, QString what,
                         std::function<void()> onClick)
    : Gesture(canvas, start), before_(std::move(draft)), after_(before_), grabbed_(grabbed), what_(std::move(what)),
      onClick_(std::move(onClick))
{
    canvas_.preview(before_);
}

void MoveGesture::drag(const Pointer& pointer)
{
    const Eigen::Vector2d origin = positionOf(before_.scene, grabbed_);
    const Eigen::Vector2d shift = pointer.point - start_.point;
    Eigen::Vector2d target = canvas_.placed(origin + shift);
    if (pointer.modifiers.testFlag(Qt::ControlModifier)) {
        const int held = std::abs(shift.x()) > std::abs(shift.y()) ? 1 : 0;
        target[held] = origin[held];
    }
    after_ = before_;
    after_.moveTo(grabbed_, target);
    canvas_.preview(after_);
}

void MoveGesture::finish()
{
    if (dragged_ || !onClick_) {
        canvas_.commit(after_, what_);
    } else {
        canvas_.session().abandonPreview();
        onClick_();
    }
}

TurnGesture::TurnGesture(Canvas& canvas, const Pointer& start)
    : Gesture(canvas, start), before_(canvas.draft()), after_(before_),
      centre_(centreOf(before_.scene, before_.selection))
{
}

void TurnGesture::drag(const Pointer& pointer)
{
    const double step = pointer.modifiers.testFlag(Qt::ControlModifier) ? 15 : 1;
    const double angle =
        models::wrapAngle(models::angleOf(pointer.point - centre_) - models::angleOf(start_.point - centre_));
    const double degrees = step * std::round(models::toDegrees(angle) / step);
    after_ = before_;
    after_.rotate(centre_, models::toRadians(degrees));
    emit canvas_.notice("Turned by " + withUnit(degrees, "°") + ". Hold Ctrl for steps of 15°.");
    canvas_.preview(after_);
}

void TurnGesture::finish()
{
    canvas_.commit(after_, "Rotate " + nounFor(after_.scene, after_.selection));
}

SpanGesture::SpanGesture(Canvas& canvas, const Pointer& start, Look look, bool placed, Done done)
    : Gesture(canvas, start), look_(look), placed_(placed), from_(placed ? canvas.placed(start.point) : start.point),
      to_(from_), done_(std::move(done))
{
}

void SpanGesture::draw(figure::MapFigure& overlay) const
{
    if (look_ == Look::Line)
        overlay.shapes.push_back({{from_, to_}, false, sketchStroke});
    else
        overlay.shapes.push_back(
            {rectangleThrough(from_, to_), true, sketchStroke, figure::Fill{figure::Ink::Selection, 0.08}});
}

figure::Polyline rectangleThrough(const Eigen::Vector2d& corner, const Eigen::Vector2d& opposite)
{
    return {corner, {opposite.x(), corner.y()}, opposite, {corner.x(), opposite.y()}};
}

} // namespace rhoscope::ui
