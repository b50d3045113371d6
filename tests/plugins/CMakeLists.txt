rhoscope_add_plugin(dead-reckoning METADATA dead_reckoning.json SOURCES dead_reckoning.cpp
    DESTINATION "${PROJECT_BINARY_DIR}/test-plugins")

# In a folder of their own, from which a test loads them only by name.
rhoscope_add_plugin(wrong-law METADATA wrong_law.json SOURCES wrong_law.cpp KIT update prior
    DESTINATION "${PROJECT_BINARY_DIR}/test-plugins/extra")
set(example "${PROJECT_SOURCE_DIR}/plugins/example")
rhoscope_add_plugin(softplus METADATA "${example}/plugin.json" SOURCES "${example}/softplus.cpp" KIT update conversion prior
    DESTINATION "${PROJECT_BINARY_DIR}/test-plugins/extra")

add_custom_target(test_plugins DEPENDS dead-reckoning softplus wrong-law)
add_dependencies(rhoscope_support test_plugins)
