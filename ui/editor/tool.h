#pragma once

#include "gestures.h"
#include "rhoscope/ui/widgets/actions.h"

#include <memory>

namespace rhoscope::ui {

/// One way of using the left button in a scene.
class Tool {
public:
    explicit Tool(Canvas& canvas) : canvas_(canvas) {}
    virtual ~Tool() = default;

    /// Its help is the hint in the status bar.
    virtual ActionSpec spec() const = 0;
    /// Null leaves the drag to the map, which pans.
    virtual std::unique_ptr<Gesture> press(const Pointer& pointer) = 0;
    /// False makes it a second press.
    virtual bool doubleClick(const Pointer& /*pointer*/) { return true; }
    virtual Qt::CursorShape cursor(const Eigen::Vector2d& /*hover*/) const { return Qt::CrossCursor; }
    virtual void draw(figure::MapFigure& /*overlay*/, const std::optional<Eigen::Vector2d>& /*hover*/) const {}

    // A tool that takes several clicks for one object.
    virtual bool isDrawing() const { return false; }
    virtual void finish() {}
    virtual void takeBack() {}
    virtual void abandon() {}

protected:
    Canvas& canvas_;
};

enum class ToolKind { Hand, Select, Path, Beacon, Scatter, Wall, Building };

/// In the order of ToolKind.
std::vector<std::unique_ptr<Tool>> makeTools(Canvas& canvas);

/// Makes what was hit the selection or, if the pointer extends, adds it or takes it away.
void selectHit(Canvas& canvas, const Hit& hit, const Pointer& pointer);

} // namespace rhoscope::ui
