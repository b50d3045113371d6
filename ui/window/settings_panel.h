#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

namespace rhoscope::ui {

class ParameterForm;

/// The settings of the session's scene or log, and what its reader left out.
class SettingsPanel : public Panel {
    Q_OBJECT

public:
    explicit SettingsPanel(Session& session);

signals:
    void truthRequested();

protected:
    void rebuild() override;

private:
    Session& session_;
    ParameterForm* form_;
    Note* truth_;
    QWidget* truthButtons_;
    QWidget* dropTruth_;
    Note* notes_;
};

} // namespace rhoscope::ui
