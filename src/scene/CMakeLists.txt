rhoscope_add_library(scene
    SOURCES checks.cpp editing.cpp hard_scene.cpp noise.cpp path.cpp scene.cpp scene_table.cpp settings.cpp simulator.cpp visibility.cpp
    PUBLIC Rhoscope::log)
