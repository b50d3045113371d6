rhoscope_add_library(ui/files MOC
    SOURCES document_files.cpp file_menu.cpp recovery.cpp
    PUBLIC Rhoscope::ui_session Rhoscope::ui_widgets)
