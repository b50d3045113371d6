rhoscope_add_library(record
    SOURCES checkpoints.cpp depth_posterior.cpp position.cpp recorder.cpp replay.cpp run.cpp
    PUBLIC Rhoscope::judge)
