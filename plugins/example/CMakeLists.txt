cmake_minimum_required(VERSION 3.25)
project(Softplus LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

find_package(Rhoscope REQUIRED)
rhoscope_add_plugin(softplus METADATA plugin.json SOURCES softplus.cpp KIT update conversion prior)
