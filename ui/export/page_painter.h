#pragma once

#include "rhoscope/figure/figure.h"
#include "rhoscope/figure/page.h"
#include "rhoscope/ui/theme/legend.h"

namespace rhoscope::ui {

/// Lays the panels of a figure out on a page. It works in units in which the font is twelve high, as on a screen.
class PagePainter {
public:
    PagePainter(figure::Figure figure, const figure::Page& page);

    QSizeF size() const { return size_; }
    QSizeF millimetres() const { return size_ * millimetresPerUnit_; }

    void paint(QPainter& painter) const;

private:
    void shareLegend();
    QString heading(std::size_t panel) const;

    std::vector<figure::Plot> panels_;
    Theme theme_;
    QFont font_;
    double millimetresPerUnit_;
    QSizeF size_;
    std::vector<QRectF> places_;
    double headingHeight_ = 0;
    Legend shared_;
};

} // namespace rhoscope::ui
