# rhoscope_add_library(<path> [MOC] [INSTALL] [SOURCES ...] [PUBLIC ...] [PRIVATE ...]
#                      [HEADER_FOLDERS ...] [PRIVATE_HEADERS ...])
#
# Makes the current folder the target Rhoscope::<path>, with "_" for "/". Its headers are included as
# "rhoscope/<path>/name.h", through an include directory that holds this folder alone, so that including a header of
# a target that is not linked fails to compile. With INSTALL it is part of what plugins are built against.
#
# With HEADER_FOLDERS, its headers are those of these subfolders instead. The subfolder is no part of the name by which
# a header is included, so one can move without breaking a plugin. PRIVATE_HEADERS are not installed.
function(rhoscope_add_library path)
    cmake_parse_arguments(PARSE_ARGV 1 arg "MOC;INSTALL" "" "SOURCES;PUBLIC;PRIVATE;HEADER_FOLDERS;PRIVATE_HEADERS")
    string(REPLACE "/" "_" name ${path})
    set(target rhoscope_${name})

    set(folder "${CMAKE_CURRENT_SOURCE_DIR}")
    if(arg_HEADER_FOLDERS)
        list(TRANSFORM arg_HEADER_FOLDERS APPEND "/*.h" OUTPUT_VARIABLE patterns)
        file(GLOB headers CONFIGURE_DEPENDS ${patterns})
        set(folder "${CMAKE_CURRENT_BINARY_DIR}/headers")
        _rhoscope_link_files("${folder}" ${headers})
    elseif(arg_INSTALL)
        file(GLOB headers CONFIGURE_DEPENDS *.h)
    endif()

    set(root "${PROJECT_BINARY_DIR}/include/${name}")
    get_filename_component(parent "${root}/rhoscope/${path}" DIRECTORY)
    file(MAKE_DIRECTORY "${parent}")
    file(CREATE_LINK "${folder}" "${root}/rhoscope/${path}" SYMBOLIC)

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
        foreach(header IN LISTS arg_PRIVATE_HEADERS)
            if(NOT "${CMAKE_CURRENT_SOURCE_DIR}/${header}" IN_LIST headers)
                message(FATAL_ERROR "PRIVATE_HEADERS names ${header}, which is not a header of ${path}.")
            endif()
            list(REMOVE_ITEM headers "${CMAKE_CURRENT_SOURCE_DIR}/${header}")
        endforeach()
        install(FILES ${headers} DESTINATION include/rhoscope/${path})
    endif()
endfunction()

# Leaves in <folder> a link to each of the files that follow, and nothing else.
function(_rhoscope_link_files folder)
    file(REMOVE_RECURSE "${folder}")
    file(MAKE_DIRECTORY "${folder}")
    foreach(file IN LISTS ARGN)
        get_filename_component(name "${file}" NAME)
        if(EXISTS "${folder}/${name}")
            file(READ_SYMLINK "${folder}/${name}" other)
            message(FATAL_ERROR "${file} and ${other} would be included by the same name.")
        endif()
        file(CREATE_LINK "${file}" "${folder}/${name}" SYMBOLIC)
    endforeach()
endfunction()
