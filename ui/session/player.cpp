#include "rhoscope/ui/session/player.h"

namespace rhoscope::ui {

Player::Player(Session& session) : session_(session)
{
    timer_.setInterval(25);
    connect(&timer_, &QTimer::timeout, this, &Player::advance);
    connect(&session_, &Session::opened, this, [this] { setPlaying(false); });
}

void Player::setPlaying(bool playing)
{
    if (playing == isPlaying())
        return;
    if (playing) {
        if (session_.step() == session_.lastStep())
            session_.goTo(Position{0});
        owed_ = 0;
        clock_.start();
        timer_.start();
    } else {
        timer_.stop();
    }
    emit playingChanged(playing);
}

void Player::advance()
{
    owed_ += static_cast<double>(clock_.restart()) / 1000 * stepsPerSecond_;
    if (const double whole = std::floor(owed_); whole > 0 && session_.run()) {
        owed_ -= whole;
        session_.moveSteps(static_cast<std::ptrdiff_t>(whole));
    }
    if (session_.step() == session_.lastStep())
        setPlaying(false);
}

} // namespace rhoscope::ui

#include "moc_player.cpp"
