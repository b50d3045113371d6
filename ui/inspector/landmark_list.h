#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

namespace rhoscope::ui {

class TableView;

/// Every landmark of the log with its depth at this moment.
class LandmarkList : public Panel {
    Q_OBJECT

public:
    explicit LandmarkList(Session& session);

protected:
    void rebuild() override;

private:
    Session& session_;
    TableView* table_;
};

} // namespace rhoscope::ui
