include(CMakeFindDependencyMacro)
find_dependency(Qt6 6.4 COMPONENTS Core)
find_dependency(Eigen3 3.4 NO_MODULE)

include("${CMAKE_CURRENT_LIST_DIR}/RhoscopeTargets.cmake")
set_target_properties(Rhoscope::estimation PROPERTIES RHOSCOPE_PARAMETER_DIR "${CMAKE_CURRENT_LIST_DIR}/parameters")
include("${CMAKE_CURRENT_LIST_DIR}/RhoscopePlugin.cmake")
