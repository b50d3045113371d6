rhoscope_add_tests(SOURCES frames_test.cpp tracker_test.cpp LINK Rhoscope::vision Qt6::Gui)
