rhoscope_add_tests(SOURCES footing_test.cpp real_verdicts_test.cpp verdict_test.cpp LINK Rhoscope::figure)
