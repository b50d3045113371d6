rhoscope_add_library(cli
    SOURCES command_line.cpp convert_command.cpp filters_command.cpp options.cpp run_command.cpp
    PUBLIC Rhoscope::document
    PRIVATE CLI11::CLI11 Rhoscope::figure)

target_compile_definitions(rhoscope_cli PRIVATE RHOSCOPE_VERSION="${PROJECT_VERSION}")

# CLI11 is slow to compile, and this is the one file that includes it.
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
