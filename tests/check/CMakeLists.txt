rhoscope_add_tests(SOURCES check_test.cpp loading_test.cpp LINK Rhoscope::core)
add_dependencies(check_tests rhoscope)
