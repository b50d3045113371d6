rhoscope_add_plugin(robust METADATA plugin.json SOURCES robust.cpp KIT prior conversion)
target_link_libraries(robust PRIVATE Rhoscope::window)
