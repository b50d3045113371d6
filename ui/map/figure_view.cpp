#include "figure_view.h"

#include "map_painter.h"
#include "rhoscope/ui/theme/legend.h"

#include <QMouseEvent>

namespace rhoscope::ui {

FigureView::FigureView(Session& session, Source source) : session_(session), source_(std::move(source))
{
    setMinimumSize(120, 90);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setFocusPolicy(Qt::ClickFocus);
    connect(&session_, &Session::momentChanged, this, &Panel::invalidate);
    connect(&session_, &Session::opened, this, &FigureView::fit);
}

void FigureView::fit()
{
    fitted_ = true;
    update();
}

void FigureView::rebuild()
{
    const std::optional<figure::Moment> moment = session_.moment();
    plot_ = (moment ? source_(*moment) : std::nullopt).value_or(figure::MapPlot());
    update();
}

void FigureView::paintEvent(QPaintEvent* /*event*/)
{
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper());
    painter.setFont(smallFont(font()));
    if (plot_.bounds.isEmpty()) {
        painter.setPen(theme.colour(figure::Ink::Muted));
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap, "Once there is a run, it is drawn here.");
        return;
    }

    // Two rows are kept for the legend of a tall view, so that the drawing keeps still as entries come and go.
    const figure::AxesKind kind = plot_.content.axes.kind;
    const Legend legend(plot_.content.legend, painter.font(), width() - 20);
    const double strip = std::max(legend.height(), height() > 200 ? 2 * legend.rowHeight() : 0);
    viewport_.frame = QRectF(rect()).adjusted(0, 0, 0, -strip - 4);
    if (fitted_)
        viewport_.fit(plot_.bounds, kind == figure::AxesKind::Picture ? 1.02 : Viewport::fitMargin);
    legend.paint(painter, theme, {10, viewport_.frame.bottom() + 2});
    painter.setClipRect(viewport_.frame);
    MapPainter map(painter, viewport_, theme);
    if (kind == figure::AxesKind::Ground)
        map.paintGrid();
    map.paint(plot_.content);
    if (kind == figure::AxesKind::Ground)
        map.paintScaleBar(plot_.content.axes);
}

void FigureView::shift(const Eigen::Vector2d& by)
{
    fitted_ = false;
    viewport_.centre += by;
    update();
}

void FigureView::drag(QPointF pixels, const QMouseEvent& /*event*/)
{
    shift(Eigen::Vector2d(-pixels.x(), pixels.y()) / viewport_.scale);
}

void FigureView::mousePressEvent(QMouseEvent* event)
{
    pressed_ = last_ = event->position();
}

void FigureView::mouseMoveEvent(QMouseEvent* event)
{
    if (last_ != pressed_ || (event->position() - pressed_).manhattanLength() >= 5)
        drag(event->position() - std::exchange(last_, event->position()), *event);
}

void FigureView::mouseReleaseEvent(QMouseEvent* event)
{
    if (last_ == pressed_ && event->button() == Qt::LeftButton)
        if (const auto landmark = plot_.content.landmarkNear(viewport_.toWorld(pressed_), 12 / viewport_.scale))
            session_.select(landmark);
}

void FigureView::mouseDoubleClickEvent(QMouseEvent* /*event*/)
{
    fit();
}

void FigureView::wheelEvent(QWheelEvent* event)
{
    fitted_ = false;
    viewport_.zoom(std::pow(1.25, event->angleDelta().y() / 120.0), event->position());
    update();
}

} // namespace rhoscope::ui

#include "moc_figure_view.cpp"
