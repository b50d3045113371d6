#pragma once

#include "rhoscope/figure/figure.h"
#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"
#include "viewport.h"

#include <functional>

namespace rhoscope::ui {

/// A drawing of the session's moment that is not the map. A drag pans, the wheel zooms, a double click shows all of
/// it again, and a click selects a landmark.
class FigureView : public Panel {
    Q_OBJECT

public:
    /// Empty for a run that has no such drawing.
    using Source = std::function<std::optional<figure::MapPlot>(const figure::Moment&)>;
    FigureView(Session& session, Source source);

    const figure::MapPlot& plot() const { return plot_; }
    const Viewport& viewport() const { return viewport_; }
    /// What a figure has to show to show the same.
    figure::Box shownBounds() const { return fitted_ ? plot_.bounds : viewport_.box(); }
    void fit();

protected:
    /// With a button down.
    virtual void drag(QPointF pixels, const QMouseEvent& event);
    void shift(const Eigen::Vector2d& by);
    Session& session() const { return session_; }

    void rebuild() override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    Session& session_;
    Source source_;
    figure::MapPlot plot_;
    Viewport viewport_;
    bool fitted_ = true;
    QPointF pressed_;
    QPointF last_;
};

} // namespace rhoscope::ui
