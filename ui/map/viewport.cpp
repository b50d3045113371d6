#include "rhoscope/ui/map/viewport.h"

#include <algorithm>

namespace rhoscope::ui {
namespace {

double allowedScale(double scale)
{
    return std::clamp(scale, 1e-6, 1e5);
}

} // namespace

QPointF Viewport::toPixel(const Eigen::Vector2d& point) const
{
    return frame.center() + scale * QPointF(point.x() - centre.x(), centre.y() - point.y());
}

Eigen::Vector2d Viewport::toWorld(QPointF pixel) const
{
    const QPointF offset = (pixel - frame.center()) / scale;
    return centre + Eigen::Vector2d(offset.x(), -offset.y());
}

figure::Box Viewport::box() const
{
    return {toWorld(frame.bottomLeft()), toWorld(frame.topRight())};
}

void Viewport::fit(const figure::Box& bounds, double margin)
{
    if (bounds.isEmpty())
        return;
    const Eigen::Vector2d size = margin * bounds.size().cwiseMax(bounds.size().maxCoeff() > 0 ? 1e-3 : 1);
    centre = bounds.centre();
    scale = allowedScale(std::min(frame.width() / size.x(), frame.height() / size.y()));
}

void Viewport::pan(QPointF pixels)
{
    centre = toWorld(frame.center() - pixels);
}

void Viewport::zoom(double factor, QPointF pixel)
{
    const Eigen::Vector2d held = toWorld(pixel);
    scale = allowedScale(scale * factor);
    centre += held - toWorld(pixel);
}

} // namespace rhoscope::ui
