rhoscope_add_tests(SOURCES inspector_test.cpp window_test.cpp LINK Rhoscope::ui_window)
