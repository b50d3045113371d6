rhoscope_add_plugin(dead-reckoning METADATA dead_reckoning.json SOURCES dead_reckoning.cpp
    DESTINATION "${PROJECT_BINARY_DIR}/test-plugins")

add_custom_target(test_plugins DEPENDS dead-reckoning)
add_dependencies(rhoscope_support test_plugins)
