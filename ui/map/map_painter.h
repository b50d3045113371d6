#pragma once

#include "rhoscope/figure/map_figure.h"
#include "rhoscope/ui/map/viewport.h"
#include "rhoscope/ui/theme/theme.h"

namespace rhoscope::ui {

/// Draws maps into the frame of a viewport. All geometry is clipped before the painter sees it.
class MapPainter {
public:
    MapPainter(QPainter& painter, const Viewport& viewport, const Theme& theme);

    /// The distance between the lines of the grid, in metres.
    static double gridSpacing(const Viewport& viewport);

    /// Of the fine grid, to which points snap.
    static double fineSpacing(const Viewport& viewport);

    void paintGrid(bool fine = false);
    void paint(const figure::MapFigure& figure);
    void paintScaleBar(const figure::MapAxes& axes = {});

private:
    bool isOnScreen() const { return painter_.device()->devType() == QInternal::Widget; }
    void paintLines(double spacing, const QColor& colour);
    void paintPicture(const figure::Picture& picture);
    void paintShape(const figure::Shape& shape);
    void paintLine(const figure::Polyline& line, const QPen& pen);
    void paintMarkers(const std::vector<figure::Marker>& markers);
    void paintPointer(const figure::Marker& marker);
    void paintLabels(const std::vector<figure::Marker>& markers);
    QPolygonF toPixels(const figure::Polyline& points) const;

    QPainter& painter_;
    const Viewport& viewport_;
    const Theme& theme_;
    figure::Box box_;
};

} // namespace rhoscope::ui
