add_executable(rhoscope main.cpp)
target_link_libraries(rhoscope PRIVATE Rhoscope::cli Rhoscope::ui_window)
target_compile_definitions(rhoscope PRIVATE RHOSCOPE_VERSION="${PROJECT_VERSION}")
set_target_properties(rhoscope PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

# Built with the program, but not linked to it.
add_dependencies(rhoscope plugins)

install(TARGETS rhoscope DESTINATION bin)
