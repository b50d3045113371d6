#include "plot_view.h"

#include "rhoscope/figure/kinds.h"
#include "rhoscope/ui/map/map_painter.h"
#include "rhoscope/ui/theme/legend.h"

#include <QMouseEvent>

namespace rhoscope::ui {

void StillMap::setPlot(figure::MapPlot plot)
{
    plot_ = std::move(plot);
    update();
}

void StillMap::paintEvent(QPaintEvent* /*event*/)
{
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper());
    painter.setFont(smallFont(font()));
    const Legend legend(plot_.content.legend, painter.font(), width() - 20);
    viewport_.frame = QRectF(rect()).adjusted(0, 0, 0, -legend.height() - 4);
    if (fitted_)
        viewport_.fit(plot_.bounds);
    legend.paint(painter, theme, {10, viewport_.frame.bottom() + 2});

    painter.setClipRect(viewport_.frame);
    MapPainter map(painter, viewport_, theme);
    map.paintGrid();
    map.paint(plot_.content);
    map.paintScaleBar();
}

void StillMap::mousePressEvent(QMouseEvent* event)
{
    pressed_ = last_ = event->position();
}

void StillMap::mouseMoveEvent(QMouseEvent* event)
{
    if ((event->position() - pressed_).manhattanLength() < 5)
        return;
    fitted_ = false;
    viewport_.pan(event->position() - std::exchange(last_, event->position()));
    update();
}

void StillMap::mouseReleaseEvent(QMouseEvent* event)
{
    if (last_ != pressed_ || event->button() != Qt::LeftButton)
        return;
    std::optional<std::size_t> nearest;
    double least = 16;
    for (const figure::Marker& marker : plot_.content.markers) {
        if (const double distance = QLineF(viewport_.toPixel(marker.pose.position), pressed_).length();
            marker.key && distance < least) {
            nearest = marker.key;
            least = distance;
        }
    }
    if (nearest)
        emit opened(*nearest);
}

void StillMap::mouseDoubleClickEvent(QMouseEvent* /*event*/)
{
    fitted_ = true;
    update();
}

void StillMap::wheelEvent(QWheelEvent* event)
{
    fitted_ = false;
    viewport_.zoom(std::pow(1.25, event->angleDelta().y() / 120.0), event->position());
    update();
}

StudyPlotView::StudyPlotView(StudyControl& control, QString kind)
    : control_(control), kind_(std::move(kind)), row_(new QHBoxLayout(this))
{
    setObjectName(kind_ + " plot");
    row_->setContentsMargins(0, 0, 0, 0);
    row_->setSpacing(0);
    connect(&control_, &StudyControl::changed, this, &Panel::invalidate);
}

void StudyPlotView::rebuild()
{
    if (!control_.study())
        return;
    std::size_t used = 0;
    for (figure::Plot& plot : figure::studyPlots(kind_, *control_.study(), control_.only())) {
        if (auto* map = std::get_if<figure::MapPlot>(&plot)) {
            if (!map_) {
                row_->addWidget(map_ = new StillMap);
                connect(map_, &StillMap::opened, &control_, &StudyControl::openFailure);
            }
            map_->setPlot(std::move(*map));
            continue;
        }
        if (used == charts_.size()) {
            row_->addWidget(charts_.emplace_back(new ChartView), 1);
            connect(charts_.back(), &ChartView::opened, &control_, &StudyControl::openFailure);
        }
        charts_[used]->show();
        charts_[used++]->setChart(std::get<figure::Chart>(std::move(plot)));
    }
    for (; used < charts_.size(); ++used)
        charts_[used]->hide();
}

} // namespace rhoscope::ui

#include "moc_plot_view.cpp"
