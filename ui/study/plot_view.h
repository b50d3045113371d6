#pragma once

#include "rhoscope/figure/figure.h"
#include "rhoscope/ui/charts/chart_view.h"
#include "rhoscope/ui/map/viewport.h"
#include "rhoscope/ui/widgets/panel.h"
#include "study_control.h"

#include <QHBoxLayout>

namespace rhoscope::ui {

/// A map that belongs to no moment. A drag pans, the wheel zooms, and a click opens what a marker stands for.
class StillMap : public QWidget {
    Q_OBJECT

public:
    void setPlot(figure::MapPlot plot);

signals:
    void opened(std::size_t key);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    figure::MapPlot plot_;
    Viewport viewport_;
    bool fitted_ = true;
    QPointF pressed_;
    QPointF last_;
};

/// One kind of figure of the study.
class StudyPlotView : public Panel {
    Q_OBJECT

public:
    StudyPlotView(StudyControl& control, QString kind);

protected:
    void rebuild() override;

private:
    StudyControl& control_;
    QString kind_;
    QHBoxLayout* row_;
    std::vector<ChartView*> charts_;
    StillMap* map_ = nullptr;
};

} // namespace rhoscope::ui
