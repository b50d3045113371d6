rhoscope_add_library(document
    SOURCES comparison.cpp document.cpp examples.cpp records.cpp
    PUBLIC Rhoscope::run
    PRIVATE Rhoscope::archive Rhoscope::resources)
