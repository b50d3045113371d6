rhoscope_add_library(window
    SOURCES dense_system.cpp first_fit.cpp margin.cpp window.cpp window_filter.cpp window_map.cpp window_solver.cpp
    PUBLIC Rhoscope::estimation)
