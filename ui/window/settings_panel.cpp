#include "rhoscope/ui/window/settings_panel.h"

#include "rhoscope/ui/theme/theme.h"
#include "rhoscope/ui/widgets/parameter_form.h"

#include <QBoxLayout>
#include <QFileInfo>

namespace rhoscope::ui {

SettingsPanel::SettingsPanel(Session& session)
    : session_(session), form_(new ParameterForm), notes_(new Note(figure::Ink::Muted))
{
    notes_->setFont(smallFont(font()));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(8, 6, 6, 6);
    column->addWidget(form_);
    column->addWidget(notes_);
    column->addStretch();

    connect(form_, &ParameterForm::edited, this, [this](const QString& key, const QString& value) {
        Setup setup = session_.setup();
        setup.input.settings = withValue(setup.input.settings, setup.input.settingSpecs(), key, value);
        session_.change(setup, "Change " + key);
    });
    connect(&session_, &Session::setupChanged, this, [this] {
        if (!session_.isPreviewing())
            invalidate();
    });
}

void SettingsPanel::rebuild()
{
    const Input& input = session_.setup().input;
    if (!input.scene && !input.recorded)
        return;
    form_->setParameters(input.settingSpecs(), input.settings);
    QStringList notes = input.notes;
    if (input.truth)
        notes << "The truth is from " + QFileInfo(input.truth->file).fileName() + ", aligned to each run.";
    else if (input.recorded)
        notes << "This log has no truth. File > Open Truth adds it from a TUM file.";
    notes_->setText(notes.join('\n'));
}

} // namespace rhoscope::ui

#include "moc_settings_panel.cpp"
