rhoscope_add_library(ui/map MOC
    SOURCES map_painter.cpp map_view.cpp viewport.cpp
    PUBLIC Rhoscope::ui_session Rhoscope::ui_widgets)
