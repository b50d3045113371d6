#include "rhoscope/ui/theme/legend.h"

namespace rhoscope::ui {
namespace {

constexpr double sampleWidth = 20;
constexpr double sampleGap = 5;
constexpr double entryGap = 12;

} // namespace

Legend::Legend(std::vector<figure::LegendEntry> entries, const QFont& font, double width)
    : entries_(std::move(entries)), font_(font), rowHeight_(QFontMetricsF(font).height() + 3)
{
    const QFontMetricsF metrics(font);
    QPointF next;
    for (figure::LegendEntry& entry : entries_) {
        entry.name = metrics.elidedText(entry.name, Qt::ElideRight, width - sampleWidth - sampleGap);
        const double entryWidth = sampleWidth + sampleGap + metrics.horizontalAdvance(entry.name);
        if (next.x() > 0 && next.x() + entryWidth > width)
            next = {0, next.y() + rowHeight_};
        places_.emplace_back(next, QSizeF(entryWidth, rowHeight_));
        next.rx() += entryWidth + entryGap;
    }
}

void Legend::paint(QPainter& painter, const Theme& theme, QPointF topLeft) const
{
    painter.setFont(font_);
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const figure::LegendEntry& entry = entries_[i];
        const QRectF place = places_[i].translated(topLeft);
        const QRectF sample(place.left(), place.center().y() - 4.5, sampleWidth, 9);
        if (entry.fill)
            painter.fillRect(sample, theme.colour(entry.fill->ink, std::max(entry.fill->opacity, 0.2)));
        if (entry.stroke && entry.glyph) {
            theme.drawGlyph(painter, *entry.glyph, theme.colour(entry.stroke->ink), sample.center());
        } else if (entry.stroke) {
            painter.setPen(theme.pen(*entry.stroke));
            painter.drawLine(QLineF(sample.left(), sample.center().y(), sample.right(), sample.center().y()));
        }
        painter.setPen(theme.colour(figure::Ink::Text));
        painter.drawText(place.adjusted(sampleWidth + sampleGap, 0, entryGap, 0), Qt::AlignVCenter | Qt::TextSingleLine,
                         entry.name);
    }
}

} // namespace rhoscope::ui
