#pragma once

#include "canvas.h"

#include <functional>

namespace rhoscope::ui {

/// From a press to its release. Whatever it previews is dropped if it is abandoned.
class Gesture {
public:
    Gesture(Canvas& canvas, Pointer start) : canvas_(canvas), start_(std::move(start)) {}
    virtual ~Gesture() = default;

    /// A pointer that has barely moved is still a click.
    void follow(const Pointer& pointer);
    virtual void finish() = 0;
    virtual void draw(figure::MapFigure& /*overlay*/) const {}

protected:
    virtual void drag(const Pointer& pointer) = 0;

    Canvas& canvas_;
    Pointer start_;
    bool dragged_ = false;
};

/// Moves the selection of a draft, which may hold a point that the press has just added.
class MoveGesture final : public Gesture {
public:
    /// `grabbed` is the point that snaps. `onClick` is called in place of the commit if nothing was dragged.
    MoveGesture(Canvas& canvas, const Pointer& start, Draft draft, Item grabbed, QString what,
                std::function<void()> onClick = {});

    void finish() override;

private:
    void drag(const Pointer& pointer) override;

    Draft before_;
    Draft after_;
    Item grabbed_;
    QString what_;
    std::function<void()> onClick_;
};

/// Turns the selection about its middle: by whole degrees, or by fifteen with Ctrl.
class TurnGesture final : public Gesture {
public:
    TurnGesture(Canvas& canvas, const Pointer& start);

    void finish() override;

private:
    void drag(const Pointer& pointer) override;

    Draft before_;
    Draft after_;
    Eigen::Vector2d centre_;
};

/// Draws out a rectangle, or its diagonal.
class SpanGesture final : public Gesture {
public:
    enum class Look { Box, Line };
    /// Takes the two ends, which are the same after a click.
    using Done = std::function<void(const Eigen::Vector2d&, const Eigen::Vector2d&)>;

    SpanGesture(Canvas& canvas, const Pointer& start, Look look, bool placed, Done done);

    void finish() override { done_(from_, to_); }
    void draw(figure::MapFigure& overlay) const override;

private:
    void drag(const Pointer& pointer) override { to_ = placed_ ? canvas_.placed(pointer.point) : pointer.point; }

    Look look_;
    bool placed_;
    Eigen::Vector2d from_;
    Eigen::Vector2d to_;
    Done done_;
};

/// Of what is being drawn, and of the frame of a selection.
inline constexpr figure::Stroke sketchStroke{figure::Ink::Selection, 1.2, figure::Dash::Dashed};

figure::Polyline rectangleThrough(const Eigen::Vector2d& corner, const Eigen::Vector2d& opposite);

} // namespace rhoscope::ui
