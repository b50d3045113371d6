rhoscope_add_tests(SOURCES graph_test.cpp tables_test.cpp trajectory_test.cpp
    graph_formats_test.cpp odometry_test.cpp
    LINK Rhoscope::log)
