rhoscope_add_library(check
    SOURCES beliefs.cpp check.cpp derivatives.cpp scenes.cpp subject.cpp supervisor.cpp
    PUBLIC Rhoscope::input Rhoscope::judge)
