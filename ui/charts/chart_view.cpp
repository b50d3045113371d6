#include "rhoscope/ui/charts/chart_view.h"

#include "rhoscope/ui/charts/chart_item.h"

#include <QGraphicsLineItem>
#include <QMouseEvent>

namespace rhoscope::ui {

ChartView::ChartView(int legendRows) : legendRows_(legendRows), item_(new ChartItem), cursor_(new QGraphicsLineItem)
{
    setScene(new QGraphicsScene(this));
    scene()->setItemIndexMethod(QGraphicsScene::NoIndex);
    scene()->addItem(item_);
    scene()->addItem(cursor_);
    setFrameShape(NoFrame);
    setRenderHint(QPainter::Antialiasing);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setAlignment(Qt::AlignLeft | Qt::AlignTop);
    setFocusPolicy(Qt::ClickFocus);
    setInteractive(false);
    setAcceptDrops(false);
    setMouseTracking(true);
    setContextMenuPolicy(Qt::NoContextMenu); // which leaves it to the panel
}

void ChartView::setChart(figure::Chart chart)
{
    if (chart.x.range != chart_.x.range || chart.x.title != chart_.x.title)
        zoom_.reset();
    chart_ = std::move(chart);
    redraw();
}

void ChartView::setCursorAt(std::optional<double> x)
{
    cursorX_ = x;
    placeCursor();
}

figure::Axis ChartView::shownAxis() const
{
    figure::Axis axis = chart_.x;
    axis.range = zoom_.value_or(axis.range);
    return axis;
}

double ChartView::pixelOf(double x) const
{
    return item_->plotArea().left() + shownAxis().fraction(x) * item_->plotArea().width();
}

double ChartView::valueAt(double pixel) const
{
    return shownAxis().value(std::clamp((pixel - item_->plotArea().left()) / item_->plotArea().width(), 0.0, 1.0));
}

void ChartView::redraw()
{
    const figure::Range whole = std::exchange(chart_.x.range, shownRange());
    setSceneRect(viewport()->rect());
    item_->setFigure(chart_, Theme::of(palette()), smallFont(font()), viewport()->size(), legendRows_);
    chart_.x.range = whole;
    placeCursor();
}

void ChartView::placeCursor()
{
    cursor_->setVisible(cursorX_ && chart_.emptyText.isEmpty() && shownRange().contains(*cursorX_));
    if (cursor_->isVisible()) {
        const double x = std::floor(pixelOf(*cursorX_)) + 0.5;
        cursor_->setLine(x, item_->plotArea().top(), x, item_->plotArea().bottom());
        cursor_->setPen(QPen(Theme::of(palette()).colour(figure::Ink::Text), 1));
    }
}

void ChartView::resizeEvent(QResizeEvent* event)
{
    QGraphicsView::resizeEvent(event);
    redraw();
}

void ChartView::changeEvent(QEvent* event)
{
    QGraphicsView::changeEvent(event);
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange)
        redraw();
}

QPointF ChartView::pixelOf(const Eigen::Vector2d& point) const
{
    return {pixelOf(point.x()), item_->plotArea().bottom() - chart_.y.fraction(point.y()) * item_->plotArea().height()};
}

std::optional<std::size_t> ChartView::keyAt(QPointF pixel) const
{
    std::optional<std::size_t> nearest;
    double least = 10;
    const auto consider = [&](QPointF place, std::optional<std::size_t> key) {
        if (const double distance = QLineF(place, pixel).length(); distance < least) {
            nearest = key;
            least = distance;
        }
    };
    for (const figure::Target& target : chart_.targets)
        consider(pixelOf(target.point), target.key);
    for (const figure::Bar& bar : chart_.bars) {
        const QPointF low = pixelOf({bar.x.low, bar.y + figure::Bar::halfThickness});
        const QPointF high = pixelOf({bar.x.high, bar.y - figure::Bar::halfThickness});
        consider({std::max(low.x(), std::min(pixel.x(), high.x())), std::max(low.y(), std::min(pixel.y(), high.y()))},
                 bar.key);
    }
    return nearest;
}

void ChartView::mousePressEvent(QMouseEvent* event)
{
    if (const std::optional<std::size_t> key = keyAt(event->position()); key && event->button() == Qt::LeftButton)
        emit opened(*key);
    else
        mouseMoveEvent(event);
}

void ChartView::mouseMoveEvent(QMouseEvent* event)
{
    viewport()->setCursor(keyAt(event->position()) ? Qt::PointingHandCursor : Qt::ArrowCursor);
    if (event->buttons().testFlag(Qt::LeftButton) && chart_.emptyText.isEmpty())
        emit picked(valueAt(event->position().x()));
}

void ChartView::mouseDoubleClickEvent(QMouseEvent* /*event*/)
{
    zoom_.reset();
    redraw();
}

void ChartView::wheelEvent(QWheelEvent* event)
{
    if (!chart_.emptyText.isEmpty())
        return;
    const figure::Range whole = chart_.x.range;
    const figure::Range shown = shownRange();
    const double centre = valueAt(event->position().x());
    const double narrowest = chart_.x.scale == figure::AxisScale::Whole ? 4 : whole.span() * 1e-4;
    const double factor = std::max(std::pow(0.8, event->angleDelta().y() / 120.0), narrowest / shown.span());
    zoom_ = figure::Range{std::max(whole.low, centre - (centre - shown.low) * factor),
                          std::min(whole.high, centre + (shown.high - centre) * factor)};
    redraw();
}

} // namespace rhoscope::ui

#include "moc_chart_view.cpp"
