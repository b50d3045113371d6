#pragma once

#include "rhoscope/ui/session/session.h"
#include "rhoscope/ui/widgets/panel.h"

class QComboBox;
class QSpinBox;

namespace rhoscope::ui {

class ParameterForm;

/// The choice of the filter and the seed, for the toolbar.
class FilterChooser : public QWidget {
    Q_OBJECT

public:
    explicit FilterChooser(Session& session);

private:
    void choose(const QString& name);
    void listFilters();
    void showSetup();

    Session& session_;
    QComboBox* filter_;
    QSpinBox* seed_;
    std::map<QString, Assignments> lastUsed_;
};

/// The parameters of the session's filter.
class FilterPanel : public Panel {
    Q_OBJECT

public:
    explicit FilterPanel(Session& session);

protected:
    void rebuild() override;

private:
    std::vector<ParameterSpec> specs() const;

    Session& session_;
    ParameterForm* form_;
    Note* description_;
};

} // namespace rhoscope::ui
