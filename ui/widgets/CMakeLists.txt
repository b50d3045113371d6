rhoscope_add_library(ui/widgets MOC
    SOURCES actions.cpp dialogs.cpp form_dialog.cpp pacer.cpp panel.cpp parameter_form.cpp table_view.cpp
    PUBLIC Rhoscope::ui_theme Qt6::Widgets)
