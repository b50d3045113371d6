#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

class QTabWidget;

namespace rhoscope::ui {

class StageStrip;
class TableView;

/// The stages of the current step, and its update in numbers.
class UpdatePanel : public Panel {
    Q_OBJECT

public:
    explicit UpdatePanel(Session& session);

protected:
    void rebuild() override;

private:
    Session& session_;
    StageStrip* stages_;
    Note* summary_;
    QTabWidget* tabs_;
    TableView* sightings_;
    TableView* iterations_;
};

} // namespace rhoscope::ui
