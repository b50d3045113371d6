# rhoscope_add_plugin(<name> METADATA <file.json> SOURCES ... [KIT <group>...] [DESTINATION <folder>])
#
# Builds the filter <name> as a shared library. Its class names "metadata.json" in Q_PLUGIN_METADATA; that file is made
# here from METADATA, the revision of the contract, and the kit's declarations of the parameter groups after KIT
# (update, guard, prior, conversion, camera), which also links the kit.
function(rhoscope_add_plugin name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "METADATA;DESTINATION" "SOURCES;KIT")
    if(NOT arg_DESTINATION)
        set(arg_DESTINATION "${PROJECT_BINARY_DIR}/${RHOSCOPE_PLUGIN_SUBDIR}")
    endif()

    get_filename_component(inputs "${arg_METADATA}" ABSOLUTE)
    file(READ "${inputs}" metadata)
    string(JSON own ERROR_VARIABLE absent GET "${metadata}" parameters)
    if(absent)
        set(own "[]")
    endif()

    set(parameters "[]")
    foreach(group IN LISTS arg_KIT)
        get_target_property(folder Rhoscope::estimation RHOSCOPE_PARAMETER_DIR)
        list(APPEND inputs "${folder}/${group}.json")
        file(READ "${folder}/${group}.json" declared)
        _rhoscope_append_json(parameters "${declared}")
    endforeach()
    _rhoscope_append_json(parameters "${own}")

    get_target_property(revision Rhoscope::api RHOSCOPE_REVISION)
    string(JSON metadata SET "${metadata}" parameters "${parameters}")
    string(JSON metadata SET "${metadata}" revision ${revision})
    set(generated "${CMAKE_CURRENT_BINARY_DIR}/${name}-metadata")
    file(CONFIGURE OUTPUT "${generated}/metadata.json" CONTENT "@metadata@" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${inputs})

    add_library(${name} MODULE ${arg_SOURCES})
    target_include_directories(${name} PRIVATE "${generated}")
    # Ninja would otherwise see what moc makes of new metadata only in the build after.
    string(MD5 hash "${metadata}")
    target_compile_definitions(${name} PRIVATE RHOSCOPE_METADATA_HASH=${hash})
    target_link_libraries(${name} PRIVATE Rhoscope::api Qt6::Core)
    if(arg_KIT)
        target_link_libraries(${name} PRIVATE Rhoscope::estimation)
    endif()
    target_link_options(${name} PRIVATE LINKER:--exclude-libs,ALL)
    set_target_properties(${name} PROPERTIES
        AUTOMOC ON
        PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
        LIBRARY_OUTPUT_DIRECTORY "${arg_DESTINATION}")
endfunction()

# Appends the elements of the JSON array <more> to the one in the variable <array>.
function(_rhoscope_append_json array more)
    set(result "${${array}}")
    string(JSON count LENGTH "${more}")
    set(index 0)
    while(index LESS count)
        string(JSON element GET "${more}" ${index})
        string(JSON end LENGTH "${result}")
        string(JSON result SET "${result}" ${end} "${element}")
        math(EXPR index "${index} + 1")
    endwhile()
    set(${array} "${result}" PARENT_SCOPE)
endfunction()
