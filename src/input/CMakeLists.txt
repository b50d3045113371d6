rhoscope_add_library(input SOURCES input.cpp PUBLIC Rhoscope::host Rhoscope::scene PRIVATE Rhoscope::vision)
