# rhoscope_add_library(<path> [MOC] [INSTALL] [SOURCES ...] [PUBLIC ...] [PRIVATE ...])
#
# Makes the current folder the target Rhoscope::<path>, with "_" for "/". Its headers are included as
# "rhoscope/<path>/name.h", through an include directory that holds this folder alone, so that including a header of
# a target that is not linked fails to compile. With INSTALL it is part of what plugins are built against.
function(rhoscope_add_library path)
    cmake_parse_arguments(PARSE_ARGV 1 arg "MOC;INSTALL" "" "SOURCES;PUBLIC;PRIVATE")
    string(REPLACE "/" "_" name ${path})
    set(target rhoscope_${name})

    set(root "${PROJECT_BINARY_DIR}/include/${name}")
    get_filename_component(parent "${root}/rhoscope/${path}" DIRECTORY)
    file(MAKE_DIRECTORY "${parent}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/rhoscope/${path}" SYMBOLIC)

    if(arg_SOURCES)
        add_library(${target} STATIC ${arg_SOURCES})
        target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${root}>")
        target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
        set_target_properties(${target} PROPERTIES AUTOMOC ${arg_MOC})
    else()
        add_library(${target} INTERFACE)
        target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${root}>")
        target_link_libraries(${target} INTERFACE ${arg_PUBLIC})
    endif()
    add_library(Rhoscope::${name} ALIAS ${target})

    if(arg_INSTALL)
        set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
        target_compile_features(${target} INTERFACE cxx_std_20)
        install(TARGETS ${target} EXPORT RhoscopeTargets ARCHIVE DESTINATION lib/rhoscope INCLUDES DESTINATION include)
        file(GLOB headers CONFIGURE_DEPENDS *.h)
        install(FILES ${headers} DESTINATION include/rhoscope/${path})
    endif()
endfunction()
