rhoscope_add_tests(
    SOURCES camera_kit_test.cpp kit_test.cpp passive_test.cpp rivals_test.cpp robust_parts_test.cpp
        smoother_test.cpp window_test.cpp
    LINK Rhoscope::rivals Rhoscope::smoother Rhoscope::window)
