#pragma once

#include "rhoscope/figure/clipping.h"

#include <QRectF>

namespace rhoscope::ui {

/// Which part of the world a rectangle of pixels shows, with y up.
struct Viewport {
    static constexpr double fitMargin = 1.1;

    QRectF frame{0, 0, 1, 1};
    Eigen::Vector2d centre = Eigen::Vector2d::Zero();
    double scale = 4; ///< pixels per metre

    QPointF toPixel(const Eigen::Vector2d& point) const;
    Eigen::Vector2d toWorld(QPointF pixel) const;
    figure::Box box() const;

    void fit(const figure::Box& bounds, double margin = fitMargin);
    void pan(QPointF pixels);

    /// What is under `pixel` stays there.
    void zoom(double factor, QPointF pixel);
};

} // namespace rhoscope::ui
