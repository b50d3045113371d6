set(hot
    kit/depth_guard.cpp kit/depth_likelihood.cpp kit/gaussian_state.cpp kit/innovation.cpp kit/landmark_map.cpp
    kit/map_reader.cpp kit/options.cpp kit/update_rule.cpp kit/tuned/innovation_steps.cpp kit/passive/compressor.cpp
    kit/planar/depth_quadrature.cpp kit/planar/planar_history.cpp kit/planar/planar_map.cpp
    kit/camera/camera_map.cpp kit/camera/consensus.cpp kit/camera/patch.cpp
    filters/dense_filter.cpp
    filters/planar/planar_filter.cpp filters/planar/robust_filter.cpp filters/planar/robust_watch.cpp
    filters/planar/return_watch.cpp filters/planar/steered_odometry.cpp
    filters/camera/camera_filter.cpp filters/camera/camera_starts.cpp)
set(seldom
    kit/unscented.cpp kit/planar/deviation_state.cpp kit/planar/history_rows.cpp kit/planar/revision.cpp
    kit/passive/depth_watch.cpp kit/passive/passive_map.cpp kit/passive/state_layer.cpp kit/passive/whole_view.cpp
    explain/dense_explainer.cpp explain/explainer.cpp explain/update_equations.cpp)
rhoscope_add_library(estimation INSTALL
    HEADER_FOLDERS kit kit/tuned kit/passive kit/planar kit/camera filters filters/planar filters/camera explain
    PRIVATE_HEADERS kit/equations.h kit/gate.h kit/map_reader.h kit/unscented.h
                    kit/planar/deviation_state.h kit/planar/history_rows.h kit/planar/planar_history.h
                    kit/planar/revision.h
                    kit/passive/compressor.h kit/passive/depth_watch.h kit/passive/passive_map.h
                    kit/passive/state_layer.h kit/passive/whole_view.h
                    filters/planar/return_watch.h filters/planar/robust_watch.h filters/planar/steered_odometry.h
                    explain/explainer.h explain/dense_explainer.h
    SOURCES ${hot} ${seldom} kit/tuned/kernels.cpp
    PUBLIC Rhoscope::api Rhoscope::models)
set_target_properties(rhoscope_estimation PROPERTIES RHOSCOPE_PARAMETER_DIR "${CMAKE_CURRENT_SOURCE_DIR}/parameters")
set_source_files_properties(kit/tuned/kernels.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -ffp-contract=fast)
# Few steps run these, and a batch with them in it would leave the compiler less room to inline what every step runs.
set_target_properties(rhoscope_estimation PROPERTIES UNITY_BUILD_MODE GROUP)
set_source_files_properties(${hot} PROPERTIES UNITY_GROUP hot)
set_source_files_properties(${seldom} PROPERTIES UNITY_GROUP seldom)
target_compile_options(rhoscope_estimation PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O3>)
install(DIRECTORY parameters DESTINATION lib/cmake/Rhoscope)

add_subdirectory(rivals)
add_subdirectory(window)
add_subdirectory(solver)
add_subdirectory(smoother)
