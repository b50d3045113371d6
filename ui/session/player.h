#pragma once

#include "rhoscope/ui/session/session.h"

#include <QTimer>

namespace rhoscope::ui {

/// Moves a session on by the clock. Steps that cannot be drawn in time are passed over.
class Player : public QObject {
    Q_OBJECT

public:
    explicit Player(Session& session);

    bool isPlaying() const { return timer_.isActive(); }

    /// From the last step it starts again at the first.
    void setPlaying(bool playing);

    double stepsPerSecond() const { return stepsPerSecond_; }
    void setStepsPerSecond(double rate) { stepsPerSecond_ = rate; }

signals:
    void playingChanged(bool playing);

private:
    void advance();

    Session& session_;
    QTimer timer_;
    QElapsedTimer clock_;
    double stepsPerSecond_ = 20;
    double owed_ = 0;
};

} // namespace rhoscope::ui
