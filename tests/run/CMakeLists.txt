rhoscope_add_tests(
    SOURCES cases_test.cpp failure_test.cpp plugin_test.cpp real_logs_test.cpp replay_test.cpp step_test.cpp victoria_park_test.cpp
    LINK Rhoscope::run)
