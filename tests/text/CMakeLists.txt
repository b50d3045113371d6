rhoscope_add_tests(SOURCES table_test.cpp LINK Rhoscope::text)
