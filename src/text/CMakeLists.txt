rhoscope_add_library(text
    SOURCES binary_formats.cpp column.cpp csv.cpp file.cpp records.cpp table.cpp text_file.cpp
    PUBLIC Rhoscope::core)
