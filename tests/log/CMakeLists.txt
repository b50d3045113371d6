rhoscope_add_tests(SOURCES graph_test.cpp tables_test.cpp trajectory_test.cpp LINK Rhoscope::log)
