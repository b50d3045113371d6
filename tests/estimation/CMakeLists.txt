rhoscope_add_tests(
    SOURCES camera_kit_test.cpp kit_test.cpp smoother_test.cpp window_test.cpp
    LINK Rhoscope::smoother Rhoscope::window)
