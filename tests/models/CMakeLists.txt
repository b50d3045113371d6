rhoscope_add_tests(SOURCES bearing_test.cpp camera_test.cpp depth_test.cpp motion_test.cpp LINK Rhoscope::models)
