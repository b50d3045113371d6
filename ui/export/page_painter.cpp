#include "page_painter.h"

#include "plot_painter.h"

#include <QApplication>

namespace rhoscope::ui {

namespace {

constexpr int fontUnits = 12;

std::size_t columnsFor(std::size_t panels, double width)
{
    const auto most = static_cast<std::size_t>(std::max(1.0, width / 240));
    return panels == 4 && most == 3 ? 2 : std::clamp<std::size_t>(panels, 1, most);
}

} // namespace

PagePainter::PagePainter(figure::Figure figure, const figure::Page& page)
    : panels_(std::move(figure.panels)), theme_(page.grey ? ThemeKind::Grey : ThemeKind::Light),
      font_(QFontInfo(QApplication::font()).family()), millimetresPerUnit_(page.fontSize * 25.4 / 72 / fontUnits),
      size_(page.width / millimetresPerUnit_, 0)
{
    font_.setPixelSize(fontUnits);
    font_.setHintingPreference(QFont::PreferNoHinting);
    shareLegend();
    for (std::size_t panel = 0; panel < panels_.size(); ++panel)
        if (!heading(panel).isEmpty())
            headingHeight_ = QFontMetricsF(font_).height() + 2;

    const std::size_t columns = figure.columns > 0 ? figure.columns : columnsFor(panels_.size(), size_.width());
    const double width = size_.width() / static_cast<double>(columns);
    std::vector<double> heights((panels_.size() + columns - 1) / columns);
    for (std::size_t panel = 0; panel < panels_.size(); ++panel)
        heights[panel / columns] =
            std::max(heights[panel / columns],
                     headingHeight_ + naturalHeight(panels_[panel], font_, width, heights.size() > 1 && columns == 1));

    const double natural = std::accumulate(heights.begin(), heights.end(), 0.0);
    size_.setHeight(page.height > 0 ? page.height / millimetresPerUnit_ : natural + shared_.height() + 2);
    const double stretch = std::max(0.0, size_.height() - shared_.height() - 2) / natural;
    for (std::size_t panel = 0; panel < panels_.size(); ++panel) {
        const double top = panel < columns ? 0 : places_[panel - columns].bottom();
        places_.emplace_back(width * static_cast<double>(panel % columns), top, width,
                             stretch * heights[panel / columns]);
    }
}

/// Charts that all have the same legend have it once, at the foot of the page.
void PagePainter::shareLegend()
{
    const auto legendOf = [](const figure::Plot& plot) {
        const auto* chart = std::get_if<figure::Chart>(&plot);
        return chart ? chart->legend() : std::vector<figure::LegendEntry>();
    };
    if (panels_.size() < 2)
        return;
    const std::vector<figure::LegendEntry> first = legendOf(panels_.front());
    if (first.empty() || std::ranges::count(panels_, first, legendOf) != std::ssize(panels_))
        return;
    shared_ = Legend(first, font_, size_.width() - 16);
    for (figure::Plot& plot : panels_)
        std::get<figure::Chart>(plot).keyed = false;
}

QString PagePainter::heading(std::size_t panel) const
{
    const QString letter =
        panels_.size() > 1 && panel < 26 ? QString("(%1) ").arg(QChar('a' + static_cast<int>(panel))) : QString();
    return letter + titleOf(panels_[panel]);
}

void PagePainter::paint(QPainter& painter) const
{
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    painter.setFont(font_);
    painter.fillRect(QRectF(QPointF(), size_), theme_.paper());
    const QFontMetricsF metrics(font_);
    for (std::size_t panel = 0; panel < panels_.size(); ++panel) {
        const QRectF& place = places_[panel];
        painter.setPen(theme_.colour(figure::Ink::Text));
        painter.drawText(place.topLeft() + QPointF(8, metrics.ascent() + 2),
                         metrics.elidedText(heading(panel), Qt::ElideRight, place.width() - 16));
        paintPlot(painter, place.adjusted(0, headingHeight_, 0, 0), panels_[panel], theme_);
    }
    shared_.paint(painter, theme_, {8, size_.height() - shared_.height() - 2});
}

} // namespace rhoscope::ui
