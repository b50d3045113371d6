rhoscope_add_library(core SOURCES error.cpp number.cpp parameter.cpp PUBLIC Qt6::Core)
