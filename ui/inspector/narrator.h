#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

namespace rhoscope::ui {

/// The sentence on what has just happened, or on why there is no run.
class Narrator : public Panel {
    Q_OBJECT

public:
    explicit Narrator(Session& session);

protected:
    void rebuild() override;
    void paintEvent(QPaintEvent* event) override;

private:
    Session& session_;
    Note* sentence_;
    bool alarming_ = false;
};

} // namespace rhoscope::ui
