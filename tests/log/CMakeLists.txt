rhoscope_add_tests(SOURCES calibration_test.cpp camera_logs_test.cpp
    graph_test.cpp tables_test.cpp trajectory_test.cpp LINK Rhoscope::log)
