rhoscope_add_library(log
    SOURCES g2o_writer.cpp graph.cpp graph_reader.cpp log.cpp trajectory.cpp
    PUBLIC Rhoscope::api Rhoscope::models Rhoscope::text)
