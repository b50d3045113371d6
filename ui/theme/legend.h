#pragma once

#include "rhoscope/ui/theme/theme.h"

#include <vector>

namespace rhoscope::ui {

/// Entries set in rows like words, outside the plot so that they hide no data.
class Legend {
public:
    Legend() = default;
    Legend(std::vector<figure::LegendEntry> entries, const QFont& font, double width);

    double rowHeight() const { return rowHeight_; }
    double height() const { return places_.empty() ? 0 : places_.back().bottom(); }

    void paint(QPainter& painter, const Theme& theme, QPointF topLeft) const;

private:
    std::vector<figure::LegendEntry> entries_;
    std::vector<QRectF> places_;
    QFont font_;
    double rowHeight_ = 0;
};

} // namespace rhoscope::ui
