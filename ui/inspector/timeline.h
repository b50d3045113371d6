#pragma once

#include "rhoscope/ui/session/session.h"

#include <QWidget>

namespace rhoscope::ui {

/// The steps of the run, marked with its events. A drag scrubs, and a click on a mark goes to that event.
class Timeline : public QWidget {
    Q_OBJECT

public:
    explicit Timeline(Session& session);

    double pixelOf(std::size_t step) const;

    /// The centre of an event's mark.
    QPointF placeOf(const Event& event) const;
    /// Null for a run that is sound.
    QRectF verdictFlag() const;

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    std::size_t stepAt(double pixel) const;
    const Event* eventAt(QPointF pixel) const;
    void paintTrack(QPainter& painter) const;
    void paintMarks(QPainter& painter) const;
    void paintVerdict(QPainter& painter) const;

    Session& session_;
    int wheelRemainder_ = 0;
};

} // namespace rhoscope::ui
