#include "rhoscope/ui/inspector/stage_strip.h"

#include "rhoscope/figure/update_tables.h"
#include "rhoscope/ui/theme/theme.h"

#include <QMouseEvent>

namespace rhoscope::ui {

StageStrip::StageStrip()
{
    setObjectName("stages");
    setFixedHeight(fontMetrics().height() + 10);
    setCursor(Qt::PointingHandCursor);
    setToolTip("The stages of this step. Click one, or press Shift+Left and Shift+Right.");
}

void StageStrip::setStages(const std::vector<StageDetail>& stages, std::size_t current)
{
    const auto iterations = std::ranges::count(stages, api::Stage::Iterate, &StageDetail::kind);
    const double iterationWeight = std::min(0.36, 2.2 / static_cast<double>(std::max<std::ptrdiff_t>(iterations, 1)));
    segments_.clear();
    int iteration = 0;
    double start = 0;
    for (const StageDetail& stage : stages) {
        const bool iterates = stage.kind == api::Stage::Iterate;
        segments_.push_back({iterates ? QString::number(++iteration) : figure::stageName(stage), start,
                             iterates ? iterationWeight : 1});
        start += segments_.back().weight;
    }
    current_ = current;
    update();
}

QRectF StageStrip::segment(std::size_t index) const
{
    constexpr double usualStages = 6;
    const double unit = width() / std::max(usualStages, segments_.back().start + segments_.back().weight);
    return {segments_[index].start * unit, 0, segments_[index].weight * unit, static_cast<double>(height())};
}

void StageStrip::paintEvent(QPaintEvent* /*event*/)
{
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(smallFont(font()));
    for (std::size_t index = 0; index < segments_.size(); ++index) {
        const QRectF place = segment(index).adjusted(0, 1, -2, -1);
        const bool isCurrent = index == current_;
        painter.setPen(Qt::NoPen);
        painter.setBrush(index <= current_ ? theme.colour(figure::Ink::Estimate, isCurrent ? 1 : 0.2)
                                           : theme.colour(figure::Ink::Muted, 0.14));
        painter.drawRoundedRect(place, 3, 3);
        painter.setPen(isCurrent ? theme.paper() : theme.colour(figure::Ink::Text));
        const QString text =
            painter.fontMetrics().elidedText(segments_[index].name, Qt::ElideRight, qRound(place.width()));
        if (text != "…")
            painter.drawText(place, Qt::AlignCenter, text);
    }
}

void StageStrip::mousePressEvent(QMouseEvent* event)
{
    for (std::size_t index = 0; index < segments_.size(); ++index) {
        if (segment(index).contains(event->position())) {
            emit chosen(index);
            return;
        }
    }
}

} // namespace rhoscope::ui

#include "moc_stage_strip.cpp"
