rhoscope_add_library(estimation
    SOURCES
        bearing_measurements.cpp depth_guard.cpp depth_likelihood.cpp gaussian_state.cpp innovation.cpp options.cpp
        planar_filter.cpp planar_map.cpp update_rule.cpp
    PUBLIC Rhoscope::api Rhoscope::models)

set_target_properties(rhoscope_estimation PROPERTIES RHOSCOPE_PARAMETER_DIR "${CMAKE_CURRENT_SOURCE_DIR}/parameters")
