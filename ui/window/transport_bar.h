#pragma once

#include "rhoscope/ui/window/run_menu.h"

#include <QToolBar>

namespace rhoscope::ui {

/// The strip along the bottom: the buttons that move through the run, the timeline, the step and the speed.
class TransportBar : public QToolBar {
    Q_OBJECT

public:
    TransportBar(Session& session, Player& player, const RunMenu& menu);
};

} // namespace rhoscope::ui
