find_package(benchmark REQUIRED)

add_executable(benchmarks main.cpp reading_benchmark.cpp window_benchmark.cpp)
target_link_libraries(benchmarks PRIVATE Rhoscope::ui_window benchmark::benchmark)
set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/test-bin")
add_dependencies(benchmarks plugins)
