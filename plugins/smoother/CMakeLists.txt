rhoscope_add_plugin(smoother METADATA plugin.json SOURCES smoother.cpp KIT prior)
target_link_libraries(smoother PRIVATE Rhoscope::smoother)
