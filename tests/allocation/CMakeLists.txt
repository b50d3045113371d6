# A program of its own, since it replaces malloc.
rhoscope_add_tests(SOURCES allocation_test.cpp LINK Rhoscope::input Rhoscope::record)
