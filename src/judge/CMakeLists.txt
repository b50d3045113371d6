rhoscope_add_library(judge
    SOURCES alignment.cpp blind_verdict.cpp cause_finder.cpp failure.cpp map_faults.cpp metrics.cpp outcome.cpp
            outliers.cpp state_nees.cpp symptoms.cpp trace.cpp truth_verdict.cpp verdict.cpp
    PUBLIC Rhoscope::host)
