#pragma once

#include "editor.h"

class QListWidget;

namespace rhoscope::ui {

/// The measures of the scene, and what is odd about it. A click on an oddity goes to it.
class ChecksPanel : public Panel {
    Q_OBJECT

public:
    explicit ChecksPanel(Editor& editor);

protected:
    void rebuild() override;

private:
    void visit(int row);

    Editor& editor_;
    Note* summary_;
    QListWidget* list_;
};

} // namespace rhoscope::ui
