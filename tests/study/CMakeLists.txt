rhoscope_add_tests(SOURCES study_test.cpp LINK Rhoscope::figure)
