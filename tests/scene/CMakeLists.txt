rhoscope_add_tests(SOURCES scene_table_test.cpp simulator_test.cpp LINK Rhoscope::scene)
