#include "rhoscope/ui/map/map_painter.h"

#include "rhoscope/core/number.h"
#include "rhoscope/figure/depth_text.h"
#include "rhoscope/ui/theme/text_lines.h"

#include <QPaintEngine>
#include <QtMath>

#include <set>
#include <tuple>

namespace rhoscope::ui {

MapPainter::MapPainter(QPainter& painter, const Viewport& viewport, const Theme& theme)
    : painter_(painter), viewport_(viewport), theme_(theme), box_(viewport.box())
{
}

double MapPainter::gridSpacing(const Viewport& viewport)
{
    return figure::roundStep(48 / viewport.scale);
}

double MapPainter::fineSpacing(const Viewport& viewport)
{
    return figure::roundStep(gridSpacing(viewport) / 5);
}

void MapPainter::paintGrid(bool fine)
{
    if (fine)
        paintLines(fineSpacing(viewport_), theme_.grid());
    paintLines(gridSpacing(viewport_), fine ? theme_.colour(figure::Ink::Muted, 0.25) : theme_.grid());
}

void MapPainter::paintLines(double spacing, const QColor& colour)
{
    const QRectF& frame = viewport_.frame;
    const Eigen::Vector2d first = (box_.low / spacing).array().ceil();
    const Eigen::Vector2d count = (box_.size() / spacing).array().min(500);
    painter_.setRenderHint(QPainter::Antialiasing, false);
    painter_.setPen(QPen(colour, 1));
    for (int i = 0; i <= count.maxCoeff(); ++i) {
        const QPointF at = viewport_.toPixel(spacing * (first.array() + i).matrix());
        if (at.x() <= frame.right())
            painter_.drawLine(QLineF(at.x(), frame.top(), at.x(), frame.bottom()));
        if (at.y() >= frame.top())
            painter_.drawLine(QLineF(frame.left(), at.y(), frame.right(), at.y()));
    }
}

void MapPainter::paint(const figure::MapFigure& figure)
{
    painter_.setRenderHint(QPainter::Antialiasing);
    if (figure.picture)
        paintPicture(*figure.picture);
    for (const figure::Shape& shape : figure.shapes)
        paintShape(shape);
    paintMarkers(figure.markers);
    paintLabels(figure.markers);
    for (const figure::Marker& marker : figure.markers)
        if (marker.rank == figure::LabelRank::Selected && marker.glyph != figure::Glyph::Cross &&
            marker.pose.position.allFinite() && !box_.contains(marker.pose.position))
            paintPointer(marker);
}

void MapPainter::paintMarkers(const std::vector<figure::Marker>& markers)
{
    // In pixels, a crowd looks the same without those that all but cover one like them.
    constexpr std::size_t crowd = 1000;
    constexpr double cell = 2;
    const bool thins = markers.size() > crowd && painter_.paintEngine()->type() == QPaintEngine::Raster;
    std::set<std::tuple<int, int, figure::Glyph, figure::Ink, double>> drawn;
    for (const figure::Marker& marker : markers) {
        if (!box_.contains(marker.pose.position) || !std::isfinite(marker.pose.heading))
            continue;
        const QPointF at = viewport_.toPixel(marker.pose.position);
        if (!thins ||
            drawn.emplace(qRound(at.x() / cell), qRound(at.y() / cell), marker.glyph, marker.ink, marker.opacity)
                .second)
            theme_.drawGlyph(painter_, marker.glyph, theme_.colour(marker.ink, marker.opacity), at,
                             -marker.pose.heading);
    }
}

/// At the edge, towards a marker that is out of view.
void MapPainter::paintPointer(const figure::Marker& marker)
{
    const QFontMetricsF metrics(painter_.font());
    const QRectF inner = viewport_.frame.adjusted(12, 12, -12, -12);
    const QPointF way = viewport_.toPixel(marker.pose.position) - inner.center();
    const QPointF at =
        inner.center() + way / std::max(2 * std::abs(way.x()) / inner.width(), 2 * std::abs(way.y()) / inner.height());
    painter_.save();
    painter_.translate(at);
    painter_.rotate(qRadiansToDegrees(std::atan2(way.y(), way.x())));
    painter_.setPen(theme_.pen({marker.ink, 2}));
    painter_.drawPolyline(QPolygonF({{1, -6}, {8, 0}, {1, 6}}));
    painter_.restore();
    painter_.setPen(theme_.colour(marker.ink));
    const QString name = marker.label.section(',', 0, 0);
    const double aside = metrics.horizontalAdvance(name) / 2 + 9;
    drawLinesWithin(painter_, {name}, at.x() + (way.x() > 0 ? -aside : aside), inner.left(), inner.right(),
                    at.y() - metrics.height() / 2);
}

/// The part that is in view, and pale, so that what is drawn over it stands out.
void MapPainter::paintPicture(const figure::Picture& picture)
{
    const QImage whole(picture.grey.data(), picture.width, static_cast<int>(picture.grey.size()) / picture.width,
                       picture.width, QImage::Format_Grayscale8);
    const QRectF place(viewport_.toPixel({picture.place.low.x(), picture.place.high.y()}),
                       viewport_.toPixel({picture.place.high.x(), picture.place.low.y()}));
    const QRectF shown = place & viewport_.frame;
    const double scale = picture.width / place.width();
    painter_.setRenderHint(QPainter::SmoothPixmapTransform);
    painter_.drawImage(shown, whole.convertToFormat(QImage::Format_RGB32),
                       QRectF(scale * (shown.topLeft() - place.topLeft()), scale * shown.size()));
    painter_.fillRect(shown, QColor(theme_.paper().red(), theme_.paper().green(), theme_.paper().blue(), 90));
}

void MapPainter::paintShape(const figure::Shape& shape)
{
    if (shape.points.empty())
        return;
    if (shape.dots && shape.stroke) {
        const double side = theme_.weight() * shape.stroke->width;
        const QColor colour = theme_.colour(shape.stroke->ink, shape.stroke->opacity);
        for (const Eigen::Vector2d& point : shape.points)
            if (box_.contains(point))
                painter_.fillRect(QRectF(viewport_.toPixel(point) - QPointF(side, side) / 2, QSizeF(side, side)),
                                  colour);
        return;
    }
    if (shape.fill) {
        // Smoothing is most of the cost of a fill, and on the screen its edge is faint or under a stroke.
        // A rectangle may be thinner than a pixel.
        painter_.setRenderHint(QPainter::Antialiasing, !isOnScreen() || shape.points.size() <= 4);
        theme_.fillPolygon(painter_, toPixels(figure::clipPolygon(shape.points, box_)), *shape.fill);
        painter_.setRenderHint(QPainter::Antialiasing);
    }
    if (shape.stroke) {
        figure::Polyline line = shape.points;
        if (shape.closed)
            line.push_back(line.front());
        for (const figure::Polyline& piece : figure::clipLine(line, box_))
            paintLine(piece, theme_.pen(*shape.stroke));
    }
}

/// In short stretches, since the time that Qt takes to stroke a line grows faster than its length.
void MapPainter::paintLine(const figure::Polyline& line, const QPen& pen)
{
    constexpr qsizetype stretch = 96;
    const QPolygonF pixels = toPixels(line);
    painter_.setBrush(Qt::NoBrush);
    painter_.setPen(pen);
    for (qsizetype first = 0; first + 1 < pixels.size(); first += stretch)
        painter_.drawPolyline(pixels.constData() + first,
                              static_cast<int>(std::min(stretch + 1, pixels.size() - first)));
}

QPolygonF MapPainter::toPixels(const figure::Polyline& points) const
{
    QPolygonF pixels;
    for (const Eigen::Vector2d& point :
         points.size() <= 4 ? points : figure::thinByDistance(points, (isOnScreen() ? 1.5 : 0.3) / viewport_.scale))
        pixels << viewport_.toPixel(point);
    return pixels;
}

/// A label that would cover another, or a marker, tries the other corners, and is otherwise left out.
void MapPainter::paintLabels(const std::vector<figure::Marker>& markers)
{
    constexpr std::size_t crowded = 60;
    std::vector<const figure::Marker*> labelled;
    std::vector<QRectF> taken;
    for (const figure::Marker& marker : markers) {
        if (!box_.contains(marker.pose.position) || (marker.glyph == figure::Glyph::None && marker.label.isEmpty()))
            continue;
        taken.emplace_back(viewport_.toPixel(marker.pose.position) - QPointF(3, 3), QSizeF(6, 6));
        if (!marker.label.isEmpty())
            labelled.push_back(&marker);
    }
    for (const figure::LabelRank rank : {figure::LabelRank::Ordinary, figure::LabelRank::Sighted})
        if (labelled.size() > crowded)
            std::erase_if(labelled, [rank](const figure::Marker* marker) { return marker->rank == rank; });
    std::ranges::stable_sort(labelled, std::greater(), &figure::Marker::rank);

    const QFont plain = painter_.font();
    QFont bold = plain;
    bold.setBold(true);
    std::optional<QPointF> namedAt;
    for (const figure::Marker* marker : labelled) {
        const bool selected = marker->rank == figure::LabelRank::Selected;
        // The selected landmark is named at its truth and at its estimate, unless they lie together.
        if (selected && namedAt && QLineF(*namedAt, viewport_.toPixel(marker->pose.position)).length() < 40)
            continue;
        if (selected)
            namedAt = viewport_.toPixel(marker->pose.position);

        const QFontMetricsF metrics(selected ? bold : plain);
        const QString& text = marker->label;
        const QSizeF size(metrics.horizontalAdvance(text), metrics.capHeight() + 3);
        const double gap = theme_.weight() * (selected ? 7 : 3.5);
        const auto corner = [&](int index) {
            const QPointF offset(index % 2 == 0 ? gap : -gap - size.width(), index < 2 ? -gap - size.height() : gap);
            return QRectF(viewport_.toPixel(marker->pose.position) + offset, size);
        };
        const auto isFree = [&](const QRectF& place) {
            return viewport_.frame.contains(place) &&
                   std::ranges::none_of(taken, [&](const QRectF& r) { return r.intersects(place); });
        };
        int index = 0;
        while (index < 4 && !isFree(corner(index)))
            ++index;
        if (index == 4 && !selected)
            continue;

        QRectF& place = taken.emplace_back(corner(index % 4));
        place.moveLeft(
            std::max(viewport_.frame.left(), std::min(place.left(), viewport_.frame.right() - place.width())));
        place.moveTop(std::max(viewport_.frame.top(), place.top()));
        if (selected)
            painter_.fillRect(place.adjusted(-1, -1, 1, 1),
                              QColor(theme_.paper().red(), theme_.paper().green(), theme_.paper().blue(), 200));
        painter_.setFont(selected ? bold : plain);
        painter_.setPen(theme_.colour(selected ? figure::Ink::Text : figure::Ink::Muted));
        painter_.drawText(place.bottomLeft() - QPointF(0, 1.5), text);
    }
    painter_.setFont(plain);
}

void MapPainter::paintScaleBar(const figure::MapAxes& axes)
{
    const double metres = gridSpacing(viewport_);
    const QPointF left = viewport_.frame.bottomLeft() + QPointF(12, -10);
    const QPointF right = left + QPointF(metres * viewport_.scale, 0);
    const QPointF tick(0, -4);
    painter_.setPen(QPen(theme_.colour(figure::Ink::Text), 1.2));
    painter_.drawPolyline(QPolygonF({left + tick, left, right, right + tick}));
    painter_.drawText(QRectF(left, right + QPointF(0, -3)).normalized().translated(0, -3),
                      Qt::AlignHCenter | Qt::AlignBottom | Qt::TextDontClip,
                      axes.x.endsWith("(m)") ? figure::distanceText(metres) : roundedText(metres));
}

} // namespace rhoscope::ui
