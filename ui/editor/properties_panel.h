#pragma once

#include "canvas.h"

namespace rhoscope::ui {

class ParameterForm;

/// The name and the place of the selection, and the laps of the path.
class PropertiesPanel : public Panel {
    Q_OBJECT

public:
    explicit PropertiesPanel(Canvas& canvas);

protected:
    void rebuild() override;

private:
    void apply(const QString& key, const QString& value);

    Canvas& canvas_;
    Note* title_;
    ParameterForm* form_;
    Selection shown_;
};

} // namespace rhoscope::ui
