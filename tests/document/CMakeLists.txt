rhoscope_add_tests(SOURCES document_test.cpp LINK Rhoscope::document)
