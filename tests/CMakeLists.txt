find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

# rhoscope_add_tests(SOURCES ... LINK ...)
#
# One program for the tests of the current folder, and one CTest test for each class that RHOSCOPE_TEST names in them.
function(rhoscope_add_tests)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "SOURCES;LINK")
    get_filename_component(folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
    set(target ${folder}_tests)

    add_executable(${target} ${arg_SOURCES})
    target_link_libraries(${target} PRIVATE Rhoscope::support ${arg_LINK})
    target_compile_options(${target} PRIVATE -O0) # a test is compiled more often than it is run twice
    set_target_properties(${target} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/test-bin")
    add_dependencies(${target} plugins)

    foreach(source IN LISTS arg_SOURCES)
        file(STRINGS ${source} lines REGEX "^RHOSCOPE_TEST\\(")
        foreach(line IN LISTS lines)
            string(REGEX REPLACE "^RHOSCOPE_TEST\\((.*)\\)$" "\\1" class "${line}")
            add_test(NAME ${folder}/${class} COMMAND ${target} ${class})
            set_tests_properties(${folder}/${class} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
        endforeach()
    endforeach()
endfunction()

add_subdirectory(support)
add_subdirectory(plugins)
add_subdirectory(models)
add_subdirectory(estimation)
add_subdirectory(core)
add_subdirectory(text)
add_subdirectory(log)
add_subdirectory(scene)
add_subdirectory(run)
add_subdirectory(document)
add_subdirectory(study)
add_subdirectory(figure)
add_subdirectory(cli)
add_subdirectory(ui)

if(RHOSCOPE_BENCHMARKS)
    add_subdirectory(benchmarks)
endif()
