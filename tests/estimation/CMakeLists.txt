rhoscope_add_tests(SOURCES kit_test.cpp LINK Rhoscope::estimation)
