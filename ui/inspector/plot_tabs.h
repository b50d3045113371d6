#pragma once

#include "rhoscope/ui/session/session.h"

#include <QTabWidget>

namespace rhoscope::ui {

/// The plots of the whole run, each with a cursor at the current step, and the correlation matrix.
class PlotTabs : public QTabWidget {
    Q_OBJECT

public:
    explicit PlotTabs(Session& session);
};

} // namespace rhoscope::ui
