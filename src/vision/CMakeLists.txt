# Debian's packages of single modules come without OpenCV's CMake files.
find_path(OPENCV_INCLUDE_DIR opencv2/video/tracking.hpp PATH_SUFFIXES opencv4 REQUIRED)
foreach(module core imgproc video)
    find_library(OPENCV_${module} opencv_${module} REQUIRED)
    list(APPEND opencv ${OPENCV_${module}})
endforeach()

rhoscope_add_library(vision SOURCES frames.cpp tracker.cpp PUBLIC Rhoscope::log PRIVATE Qt6::Gui ${opencv})
target_include_directories(rhoscope_vision SYSTEM PRIVATE ${OPENCV_INCLUDE_DIR})
