#pragma once

#include "panel.h"

#include <QPointer>
#include <QTimer>

#include <deque>

namespace rhoscope::ui {

/// While an object is dragged, the panels of a window take turns to rebuild, so that no frame has to pay for them all.
class Pacer : public QObject {
    Q_OBJECT

public:
    explicit Pacer(QWidget* window);

    void setPacing(bool pacing);

    /// False if the panel's window is not being paced.
    static bool enqueue(Panel& panel);

private:
    void takeTurn();

    QTimer turns_;
    std::deque<QPointer<Panel>> waiting_;
};

} // namespace rhoscope::ui
