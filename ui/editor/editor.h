#pragma once

#include "scene_checker.h"
#include "tool.h"

namespace rhoscope::ui {

/// Hands the map's events to the current tool and its gesture, and draws the handles. It rests while a log is open.
class Editor final : public QObject, public MapTool {
    Q_OBJECT

public:
    Editor(Session& session, MapView& map);

    Canvas& canvas() { return canvas_; }
    const SceneChecker& checker() const { return checker_; }
    const std::vector<std::unique_ptr<Tool>>& tools() const { return tools_; }
    ToolKind toolKind() const { return kind_; }
    void setTool(ToolKind kind);
    QString hint() const;

    /// Drops what is half done. False if nothing was.
    bool abandon();
    void nudge(const Eigen::Vector2d& direction);

    bool press(const Pointer& pointer) override;
    void move(const Pointer& pointer) override;
    void release(const Pointer& pointer) override;
    bool click(const Pointer& pointer) override;
    bool doubleClick(const Pointer& pointer) override;
    void leave() override;
    bool showMenu(const Pointer& pointer, QPoint onScreen) override;
    bool claims(const QKeyEvent& event) const override;
    void key(const QKeyEvent& event) override;
    figure::MapFigure overlay() const override;
    Qt::CursorShape cursor() const override;
    bool snaps() const override { return isActive() && canvas_.snapping; }

    /// Where the pointer is, while it is over the map.
    const std::optional<Eigen::Vector2d>& hover() const { return hover_; }

signals:
    void toolChanged();
    void menuRequested(const rhoscope::ui::Hit& hit, const rhoscope::ui::Pointer& pointer, QPoint onScreen);

private:
    bool isActive() const { return canvas_.session().scene() != nullptr; }
    Tool& tool() const { return *tools_[static_cast<std::size_t>(kind_)]; }
    void drawHandles(figure::MapFigure& overlay) const;

    Canvas canvas_;
    SceneChecker checker_;
    std::vector<std::unique_ptr<Tool>> tools_;
    ToolKind kind_ = ToolKind::Hand;
    std::unique_ptr<Gesture> gesture_;
    std::optional<Eigen::Vector2d> hover_;
};

} // namespace rhoscope::ui
