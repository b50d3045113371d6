add_subdirectory(cartesian)
add_subdirectory(inverse-depth)
add_subdirectory(negative-log)

add_custom_target(plugins DEPENDS cartesian inverse-depth negative-log)
