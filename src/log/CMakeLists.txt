rhoscope_add_library(log
    SOURCES
        drive.cpp drive_builder.cpp formats.cpp g2o_writer.cpp graph.cpp graph_reader.cpp log.cpp log_tables.cpp mrclam.cpp
        recording.cpp trajectory.cpp
    PUBLIC Rhoscope::api Rhoscope::models Rhoscope::text)
