rhoscope_add_library(support
    SOURCES main.cpp test.cpp
    PUBLIC Rhoscope::core Qt6::Test Rhoscope::models
    PRIVATE Qt6::Widgets)

target_compile_definitions(rhoscope_support PRIVATE
    RHOSCOPE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    RHOSCOPE_BINARY_DIR="${PROJECT_BINARY_DIR}")
