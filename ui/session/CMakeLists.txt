rhoscope_add_library(ui/session MOC
    SOURCES player.cpp session.cpp session_edit.cpp worker.cpp
    PUBLIC Rhoscope::document Rhoscope::figure Qt6::Gui
    PRIVATE Qt6::Concurrent)
