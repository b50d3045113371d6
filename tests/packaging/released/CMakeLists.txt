# What plugins were written against in each release. A release adds a file, and no file is ever changed.
cmake_minimum_required(VERSION 3.25)
project(Released LANGUAGES CXX)

find_package(Rhoscope 0.1 REQUIRED)

add_executable(release_0_1 release_0_1.cpp)
target_link_libraries(release_0_1 PRIVATE Rhoscope::api Rhoscope::models Rhoscope::estimation Qt6::Core)
