rhoscope_add_tests(SOURCES geometry_test.cpp moment_test.cpp LINK Rhoscope::figure)
