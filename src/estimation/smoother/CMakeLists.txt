rhoscope_add_library(smoother
    SOURCES answers.cpp block_cholesky.cpp inertial_graph.cpp inertial_smoother.cpp least_squares.cpp planar_smoother.cpp
            preintegration.cpp slam_graph.cpp
    PUBLIC Rhoscope::estimation)
