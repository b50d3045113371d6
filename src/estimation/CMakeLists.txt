rhoscope_add_library(estimation INSTALL
    SOURCES camera_filter.cpp camera_map.cpp camera_starts.cpp
            consensus.cpp dense_filter.cpp depth_guard.cpp depth_likelihood.cpp
            depth_quadrature.cpp gaussian_state.cpp innovation.cpp kernels.cpp landmark_map.cpp options.cpp patch.cpp
            planar_filter.cpp planar_map.cpp robust_filter.cpp update_rule.cpp
    PUBLIC Rhoscope::api Rhoscope::models)
set_target_properties(rhoscope_estimation PROPERTIES
    RHOSCOPE_PARAMETER_DIR "${CMAKE_CURRENT_SOURCE_DIR}/parameters" )
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -ffp-contract=fast)
target_compile_options(rhoscope_estimation PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O3>)
install(DIRECTORY parameters DESTINATION lib/cmake/Rhoscope)

add_subdirectory(smoother)
