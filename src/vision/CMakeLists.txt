# Debian's packages of single modules come without OpenCV's CMake files.
find_path(OPENCV_INCLUDE_DIR opencv2/imgproc.hpp PATH_SUFFIXES opencv4 REQUIRED)
foreach(module core imgproc)
    find_library(OPENCV_${module} opencv_${module} REQUIRED)
    list(APPEND opencv ${OPENCV_${module}})
endforeach()
find_path(DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)

rhoscope_add_library(vision
    SOURCES corner_look.cpp corners.cpp flow.cpp frames.cpp png_decoder.cpp pyramid.cpp tracker.cpp two_views.cpp
    PUBLIC Rhoscope::log
    PRIVATE Qt6::Gui ${opencv} ${DEFLATE_LIBRARY})
target_include_directories(rhoscope_vision SYSTEM PRIVATE ${OPENCV_INCLUDE_DIR} ${DEFLATE_INCLUDE_DIR})
