rhoscope_add_library(ui/plugins MOC
    SOURCES plugin_dialog.cpp plugin_menu.cpp
    PUBLIC Rhoscope::ui_session Rhoscope::ui_widgets)
