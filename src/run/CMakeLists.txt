rhoscope_add_library(run
    SOURCES alignment.cpp checkpoints.cpp depth_posterior.cpp diagnosis.cpp filter_factory.cpp filter_handle.cpp
            filter_spec.cpp input.cpp metrics.cpp plugin_crash.cpp plugin_host.cpp plugin_info.cpp position.cpp
            recorder.cpp replay.cpp run.cpp snapshot.cpp
    PUBLIC Rhoscope::scene
    PRIVATE Rhoscope::vision)

target_compile_definitions(rhoscope_run PRIVATE RHOSCOPE_PLUGIN_SUBDIR="${RHOSCOPE_PLUGIN_SUBDIR}")
