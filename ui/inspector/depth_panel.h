#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

namespace rhoscope::ui {

class ChartView;

/// The depth inspector.
class DepthPanel : public Panel {
    Q_OBJECT

public:
    /// `exactPosterior` is the checkable action that its check box stands for.
    DepthPanel(Session& session, QAction& exactPosterior);

protected:
    void rebuild() override;

private:
    Session& session_;
    Note* title_;
    ChartView* chart_;
};

} // namespace rhoscope::ui
