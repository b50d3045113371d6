#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

namespace rhoscope::ui {

class TableView;

/// Both verdicts in full, and the outliers, of which a click goes to one.
class VerdictPanel : public Panel {
public:
    explicit VerdictPanel(Session& session);

protected:
    void rebuild() override;

private:
    Session& session_;
    Note* verdict_;
    Note* details_;
    TableView* outliers_;
};

} // namespace rhoscope::ui
