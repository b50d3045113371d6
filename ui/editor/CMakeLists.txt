rhoscope_add_library(ui/editor MOC
    SOURCES
        canvas.cpp checks_panel.cpp edit_menu.cpp editor.cpp gestures.cpp object_list.cpp properties_panel.cpp
        scene_checker.cpp tool.cpp
    PUBLIC Rhoscope::ui_map)
