rhoscope_add_tests(SOURCES parameter_test.cpp LINK Rhoscope::core)
