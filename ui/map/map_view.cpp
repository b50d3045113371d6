#include "rhoscope/ui/map/map_view.h"

#include "rhoscope/ui/map/map_painter.h"
#include "rhoscope/ui/theme/legend.h"

#include <QApplication>
#include <QMouseEvent>
#include <QToolTip>

namespace rhoscope::ui {
namespace {

constexpr double legendMargin = 10;

} // namespace

MapView::MapView(Session& session) : session_(session)
{
    setObjectName("map");
    setMinimumSize(240, 160);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    connect(&session_, &Session::momentChanged, this, &Panel::invalidate);
    connect(&session_, &Session::opened, this, [this] { awaitsFit_ = true; });
}

void MapView::setLayers(const figure::MapLayers& layers)
{
    layers_ = layers;
    invalidate();
}

void MapView::rebuild()
{
    const std::optional<figure::Moment> moment = session_.moment();
    figure_ = moment ? figure::mapFigure(*moment, session_.runInput(), layers_) : figure::MapFigure();
    if (moment && std::exchange(awaitsFit_, false))
        fit();
    placeFrame();
    keepInView();
    update();
}

/// The legend has a strip of its own under the map.
void MapView::placeFrame()
{
    const Legend legend(figure_.legend, smallFont(font()), width() - 2 * legendMargin);
    viewport_.frame = QRectF(rect()).adjusted(0, 0, 0, -std::ceil(std::max(legend.height(), legend.rowHeight()) + 4));
    viewport_.fit(fitted_);
}

void MapView::fit()
{
    if (const Run* run = session_.run()) {
        setFollowing(false);
        fitted_ = figure::mapBounds(*run, session_.runInput());
        viewport_.fit(fitted_);
        update();
    }
}

void MapView::zoom(double factor)
{
    fitted_ = {};
    viewport_.zoom(factor, viewport_.frame.center());
    update();
}

void MapView::setFollowing(bool following)
{
    if (std::exchange(following_, following) == following)
        return;
    keepInView();
    update();
    emit followingChanged(following);
}

void MapView::keepInView()
{
    const std::optional<figure::Moment> moment = session_.moment();
    if (following_ && moment && moment->belief().pose.mean.position.allFinite()) {
        fitted_ = {};
        viewport_.centre = moment->belief().pose.mean.position.cwiseMax(-1e9).cwiseMin(1e9);
    }
}

void MapView::paintEvent(QPaintEvent* /*event*/)
{
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.paper());
    painter.setFont(smallFont(font()));
    painter.setClipRect(viewport_.frame);
    MapPainter map(painter, viewport_, theme);
    map.paintGrid();
    map.paint(figure_);
    map.paintScaleBar();
    painter.setClipping(false);
    Legend(figure_.legend, painter.font(), width() - 2 * legendMargin)
        .paint(painter, theme, {legendMargin, viewport_.frame.bottom() + 2});
}

void MapView::resizeEvent(QResizeEvent* /*event*/)
{
    placeFrame();
}

std::optional<LandmarkId> MapView::landmarkAt(QPointF pixel) const
{
    std::optional<LandmarkId> nearest;
    double least = 10 / viewport_.scale;
    for (const figure::Marker& marker : figure_.markers) {
        if (const double distance = (marker.pose.position - viewport_.toWorld(pixel)).norm();
            marker.landmark && distance < least) {
            nearest = marker.landmark;
            least = distance;
        }
    }
    return nearest;
}

bool MapView::event(QEvent* event)
{
    if (event->type() == QEvent::ToolTip && session_.run()) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const std::optional<LandmarkId> landmark = landmarkAt(help->pos());
        QToolTip::showText(help->globalPos(), plainToolTip(landmark ? session_.run()->log->name(*landmark) : QString()),
                           this);
        return true;
    }
    if (event->type() == QEvent::Leave)
        emit pointerMoved({});
    return Panel::event(event);
}

void MapView::mousePressEvent(QMouseEvent* event)
{
    lastPointer_ = event->position();
    panning_ = false;
}

void MapView::mouseMoveEvent(QMouseEvent* event)
{
    if (lastPointer_ && event->buttons() != Qt::NoButton) {
        const QPointF moved = event->position() - *lastPointer_;
        panning_ = panning_ || moved.manhattanLength() >= QApplication::startDragDistance() / 2.0;
        if (panning_) {
            setFollowing(false);
            setCursor(Qt::ClosedHandCursor);
            fitted_ = {};
            viewport_.pan(moved);
            lastPointer_ = event->position();
            update();
        }
    } else {
        setCursor(landmarkAt(event->position()) ? Qt::PointingHandCursor : Qt::ArrowCursor);
    }

    const Eigen::Vector2d point = viewport_.toWorld(event->position());
    const int decimals = std::clamp(static_cast<int>(std::ceil(std::log10(viewport_.scale))), 0, 5);
    emit pointerMoved(QString("x %1 m   y %2 m").arg(point.x(), 0, 'f', decimals).arg(point.y(), 0, 'f', decimals));
}

void MapView::mouseReleaseEvent(QMouseEvent* event)
{
    if (lastPointer_ && !panning_ && event->button() == Qt::LeftButton)
        session_.select(landmarkAt(event->position()));
    lastPointer_.reset();
    unsetCursor();
}

void MapView::wheelEvent(QWheelEvent* event)
{
    fitted_ = {};
    viewport_.zoom(std::pow(1.25, event->angleDelta().y() / 120.0),
                   following_ ? viewport_.frame.center() : event->position());
    update();
}

} // namespace rhoscope::ui
