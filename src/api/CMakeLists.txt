rhoscope_add_library(api INSTALL)

file(STRINGS filter.h line REGEX "constexpr int revision")
string(REGEX MATCH "[0-9]+" revision "${line}")
set_target_properties(rhoscope_api PROPERTIES RHOSCOPE_REVISION ${revision} EXPORT_PROPERTIES RHOSCOPE_REVISION)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS filter.h)
