#pragma once

#include "rhoscope/figure/moment.h"

#include <QWidget>

namespace rhoscope::ui {

/// The stages of a step side by side, with the current one filled. Iterations are narrow, so that twenty fit.
class StageStrip : public QWidget {
    Q_OBJECT

public:
    StageStrip();

    void setStages(const std::vector<StageDetail>& stages, std::size_t current);
    QRectF segment(std::size_t index) const;

signals:
    void chosen(std::size_t index);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    struct StageButton {
        QString name;
        double start; ///< as a sum of weights
        double weight;
    };

    std::vector<StageButton> segments_;
    std::size_t current_ = 0;
};

} // namespace rhoscope::ui
