#pragma once

#include "rhoscope/figure/chart.h"
#include "rhoscope/ui/theme/legend.h"

#include <QChart>

class QCategoryAxis;

namespace rhoscope::ui {

/// A figure::Chart in Qt Charts.
///
/// Its axes always run from 0 to 1 and carry our own ticks, and it is given clipped, thinned geometry in those
/// fractions. That keeps from it all that it mishandles: NaN, huge values, zero on a log axis, an axis of no span.
class ChartItem final : public QChart {
public:
    ChartItem();

    /// `legendRows` are kept free even if the legend needs fewer, so that the plot does not jump as it changes.
    void setFigure(const figure::Chart& chart, const Theme& theme, const QFont& font, QSizeF size, int legendRows);

    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    void arrange(const figure::Chart& chart, int legendRows);
    void styleAxis(QCategoryAxis* axis, const figure::Axis& scale, const std::vector<figure::Tick>& ticks) const;
    std::vector<figure::Tick> ticksThatFit(const figure::Axis& axis, const std::vector<figure::Tick>& candidates) const;
    void paintTitles(QPainter& painter) const;
    void addContent(const figure::Chart& chart);
    void addLine(const figure::Polyline& fractions, const figure::Stroke& stroke);
    void addDots(const figure::Polyline& fractions, const figure::Stroke& stroke);
    void addArea(const figure::Polyline& lower, const figure::Polyline& upper, const figure::Fill& fill);

    template <typename Series>
    Series* nextSeries();

    QCategoryAxis* x_;
    QCategoryAxis* y_;
    QCategoryAxis* top_;
    Theme theme_{ThemeKind::Light};
    QFont font_;
    std::vector<QAbstractSeries*> series_;
    std::size_t used_ = 0;
    QRectF plot_;
    Legend legend_;
    QPointF legendPlace_;
    QString emptyText_;
    struct {
        QString x;
        QString y;
        QString top;
    } titles_;
};

} // namespace rhoscope::ui
