#pragma once

#include "rhoscope/ui/widgets/panel.h"
#include "study_control.h"

namespace rhoscope::ui {

class TableView;

/// The failed runs of the study. Choosing one opens it.
class FailedRunList : public Panel {
    Q_OBJECT

public:
    explicit FailedRunList(StudyControl& control);

protected:
    void rebuild() override;

private:
    StudyControl& control_;
    TableView* table_;
};

} // namespace rhoscope::ui
