rhoscope_add_library(ui/export MOC
    SOURCES export_dialog.cpp figure_source.cpp page_painter.cpp plot_painter.cpp render.cpp
    PUBLIC Rhoscope::ui_charts Rhoscope::ui_map
    PRIVATE Qt6::Svg)
